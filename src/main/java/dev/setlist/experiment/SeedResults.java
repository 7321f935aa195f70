package dev.setlist.experiment;

import java.util.List;

/**
 * The results of all policies on one audience, which is one variant with one seed.
 *
 * @param runs one run per policy
 * @param bound the upper bound, or NaN if none was requested
 */
record SeedResults(int variant, long seed, List<PolicyRun> runs, double bound) {
  double utility(int policy) {
    return runs.get(policy).utility();
  }
}
