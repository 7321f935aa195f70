/** Live runs, which follow a clock, accept posted arrivals, and compare policies as they go. */
package dev.setlist.engine.live;
