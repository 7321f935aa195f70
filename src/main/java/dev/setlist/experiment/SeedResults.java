package dev.setlist.experiment;

import java.util.List;

/**
 * All policies on one audience: one setup under one seed.
 *
 * @param runs one for each policy
 * @param bound NaN if none was asked for
 */
record SeedResults(int setup, long seed, List<PolicyRun> runs, double bound) {}
