/** One form of report, which is printed in a terminal, saved as a page, or drawn live. */
package dev.setlist.experiment.report;
