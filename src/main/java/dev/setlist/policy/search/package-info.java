/** The policies that decide all steps before the run, and the search that they share. */
package dev.setlist.policy.search;
