/** The actor of a run: its turns, its clock, and the drivers of its workers. */
package dev.setlist.engine.live.actor;
