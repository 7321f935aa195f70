/** Checks arriving demands and items, and keeps those that a run has accepted. */
package dev.setlist.engine.live.admission;
