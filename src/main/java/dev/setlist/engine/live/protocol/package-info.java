/** The messages of a live run, and the immutable values in them. */
package dev.setlist.engine.live.protocol;
