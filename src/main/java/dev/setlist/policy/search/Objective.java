package dev.setlist.policy.search;

/** What a sequence is worth, kept up to date as it is edited. It starts with no plays. */
interface Objective {
  /** Applies the edit, and returns by how much the worth rises. */
  double apply(Edit edit);

  /** Takes back the edit that was applied last. */
  void undo(Edit edit);

  /** The work done so far, in the units of {@link Annealer}. */
  long work();
}
