/** The load generator: reads plans, sends their arrivals over HTTP, and reports the outcomes. */
package dev.setlist.load;
