/** Finds the type of each utility, and creates the trackers of a run. */
package dev.setlist.utility.tracking;
