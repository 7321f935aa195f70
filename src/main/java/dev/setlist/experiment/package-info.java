/** Comparisons of policies over settings and seeds. */
package dev.setlist.experiment;
