/** Chooses which of the arriving items a run with a pool holds. */
package dev.setlist.policy.pool;
