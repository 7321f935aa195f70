/** Reads Parquet a page at a time, and checks each size that a file states before it is used. */
package dev.setlist.scenario.parquet;
