package dev.setlist.store;

import dev.setlist.scenario.PostedScenario;
import java.util.List;
import java.util.Map;

/**
 * What a run was started from.
 *
 * @param scenario as it was posted
 * @param settings changes to its fields, each as {@code field=value}
 * @param dataFiles the size of each data file that it read, by name
 */
public record Origin(
    long createdMillis,
    PostedScenario.Form form,
    byte[] scenario,
    List<String> settings,
    Map<String, Long> dataFiles) {}
