/**
 * Checks arriving demands and items, and keeps those that a run has accepted.
 *
 * <p>A run without a pool shares one {@code Catalog} with its coordinators and demand actors, which
 * only read it. Only the registries here change it, on the run's actor and at the start of a turn,
 * when no coordinator has a request in progress. They append items and make items expire, so an
 * index never changes its meaning. With a pool, each coordinator owns a catalog of its own.
 */
package dev.setlist.engine.live.admission;
