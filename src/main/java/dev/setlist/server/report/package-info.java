/** The report format shared by the terminal, saved HTML files and the dashboard. */
package dev.setlist.server.report;
