/** A run's limits, the estimates of its size, and the heap that runs share. */
package dev.setlist.engine.live.memory;
