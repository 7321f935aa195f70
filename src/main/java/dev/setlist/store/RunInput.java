package dev.setlist.store;

import dev.setlist.scenario.document.PostedScenario;
import java.util.List;
import java.util.Map;

/**
 * What a run was started from.
 *
 * @param scenario the scenario as it was posted
 * @param settings changes to the scenario's fields, each as {@code field=value}
 * @param checksums the checksum of each data file that is too large to store, by name
 * @param dataFiles the contents of the other data files, by name
 */
public record RunInput(
    long createdMillis,
    PostedScenario.Form form,
    byte[] scenario,
    List<String> settings,
    Map<String, Long> checksums,
    Map<String, byte[]> dataFiles) {}
