/** Decides which format a file has. */
package dev.setlist.scenario.format;
