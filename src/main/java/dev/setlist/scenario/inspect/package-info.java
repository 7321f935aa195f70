/** Says what a data file holds, and proposes a scenario for it. */
package dev.setlist.scenario.inspect;
