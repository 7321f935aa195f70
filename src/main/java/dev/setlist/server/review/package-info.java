/**
 * Looks back at a run: its schedule, why each pick was made, and who was left out. Everything is
 * computed on request from the run's picks and demands, and nothing is kept. The public records are
 * the API's JSON.
 */
package dev.setlist.server.review;
