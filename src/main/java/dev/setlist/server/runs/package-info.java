/** The runs on this server: their limits, their recovery from the store, and their live frames. */
package dev.setlist.server.runs;
