/** Stores each run's scenario, latest checkpoint and later entries, in SQLite or PostgreSQL. */
package dev.setlist.store;
