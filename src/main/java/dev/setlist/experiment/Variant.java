package dev.setlist.experiment;

import dev.setlist.scenario.document.ScenarioDocument;
import java.util.List;

/**
 * One value for each field that an experiment varies.
 *
 * @param file the scenario with those values in it
 */
record Variant(List<String> values, ScenarioDocument file) {
  String label() {
    return String.join(", ", values);
  }
}
