package dev.setlist.experiment;

import dev.setlist.scenario.ScenarioFile;
import java.util.List;

/**
 * One value for each field that an experiment varies.
 *
 * @param file the scenario with those values in it
 */
record Setup(List<String> values, ScenarioFile file) {
  String label() {
    return String.join(", ", values);
  }
}
