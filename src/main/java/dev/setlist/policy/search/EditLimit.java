package dev.setlist.policy.search;

/** One rule's view of a sequence that is being edited. */
interface EditLimit {
  void apply(Edit edit);

  /** Whether the rule still holds after the edit that was applied last. */
  boolean holds(Edit edit);
}
