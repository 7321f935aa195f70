/** Runs on disk or in PostgreSQL: for each, its scenario, a checkpoint, and what it did since. */
package dev.setlist.store;
