/** Parses scenario documents, and resolves them into the model. */
package dev.setlist.scenario.document;
