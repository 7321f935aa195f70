package dev.setlist.engine.live;

import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import java.util.function.UnaryOperator;

/**
 * All that has arrived in a run, for its explicit scenario and its bound.
 *
 * @param complete gives a scenario the run's items and cues in place of its own
 */
public record RunArrivals(Iterable<Demand> demands, UnaryOperator<Scenario> complete) {}
