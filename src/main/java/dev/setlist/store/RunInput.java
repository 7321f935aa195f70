package dev.setlist.store;

import dev.setlist.scenario.document.PostedScenario;
import java.util.List;
import java.util.Map;

/**
 * What a run was started from.
 *
 * @param scenario as it was posted
 * @param settings changes to its fields, each as {@code field=value}
 * @param checksums of the data files that it read and that are too large to keep, by name
 * @param dataFiles the others, whole
 */
public record RunInput(
    long createdMillis,
    PostedScenario.Form form,
    byte[] scenario,
    List<String> settings,
    Map<String, Long> checksums,
    Map<String, byte[]> dataFiles) {}
