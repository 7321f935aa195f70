/** Writes results as JSON and CSV. */
package dev.setlist.scenario.output;
