/** The load generator: plans, their arrivals over HTTP, and what became of each. */
package dev.setlist.load;
