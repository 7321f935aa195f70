/** A run's stored entries, and the replies that wait until those are stored. */
package dev.setlist.engine.live.journal;
