package dev.setlist.engine.core;

import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.policy.pool.Pool;

/** Receives the picks and outcomes of one policy in order, on its audience's thread. */
public interface StepListener {
  void picked(Pick pick);

  void left(Outcome outcome);

  /** What the run's pool has done since the previous call. */
  default void pooled(Pool.Report report) {}
}
