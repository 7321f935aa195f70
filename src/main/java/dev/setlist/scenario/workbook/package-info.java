/** Reads the sheets of an Excel workbook as rows of text, in bounded memory. */
package dev.setlist.scenario.workbook;
