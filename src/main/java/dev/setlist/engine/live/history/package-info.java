/** What a run has done so far: each policy's picks and totals, and the step timings. */
package dev.setlist.engine.live.history;
