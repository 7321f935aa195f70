/** All data of one run, which a checkpoint saves. Nothing here sends a message. */
package dev.setlist.engine.live.state;
