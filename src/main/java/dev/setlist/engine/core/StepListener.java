package dev.setlist.engine.core;

import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;

/** Receives a coordinator's picks and outcomes in order, on the coordinator's thread. */
public interface StepListener {
  void picked(Pick pick);

  void left(Outcome outcome);
}
