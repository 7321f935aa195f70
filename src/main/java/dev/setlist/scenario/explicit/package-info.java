/** Reads and writes the explicit form of items, demands and constraints. */
package dev.setlist.scenario.explicit;
