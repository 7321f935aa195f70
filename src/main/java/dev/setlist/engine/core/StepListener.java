package dev.setlist.engine.core;

import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.policy.pool.Pool;

/** Receives a coordinator's picks and outcomes in order, on the coordinator's thread. */
public interface StepListener {
  void picked(Pick pick);

  void left(Outcome outcome);

  /** The demand will arrive, or has left before it could. */
  default void expected(Demand demand) {}

  /** The demand gains from the pick that is reported next. */
  default void served(Demand demand) {}

  /** What the run's pool has done since the previous call. */
  default void pooled(Pool.Report report) {}
}
