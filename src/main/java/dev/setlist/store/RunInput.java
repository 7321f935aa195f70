package dev.setlist.store;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.setlist.scenario.document.PostedScenario;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a run was started from.
 *
 * @param scenario the scenario as it was posted
 * @param settings changes to the scenario's fields, each as {@code field=value}
 * @param checksums the checksum of each data file that is too large to store, by name
 * @param dataFiles the contents of the other data files, by name
 * @param formats the plug-in that read each data file, by file name; built-in formats are left out
 * @param reading the version of the rules by which its tables and playlist are read
 * @param layouts what was decided about each table when it was first read, such as its columns
 * @param notes what that reading said. A reading that follows the layouts makes no guess to tell
 *     of.
 */
public record RunInput(
    long createdMillis,
    PostedScenario.Form form,
    byte[] scenario,
    List<String> settings,
    Map<String, Long> checksums,
    Map<String, byte[]> dataFiles,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, String> formats,
    int reading,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Map<String, String>> layouts,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {
  /** What Jackson passes for a run of the first release, which stored no such number. */
  public static final int FIRST_READING = 0;

  /** Up to this one, runs kept no layouts, and a playlist skipped its entries that are no item. */
  public static final int LAST_READING_WITHOUT_LAYOUTS = 1;

  /** A better guess needs no new number. Raise it only when a cell would give another value. */
  public static final int CURRENT_READING = 2;

  /** Jackson passes null for what the stored JSON lacks. */
  public RunInput {
    formats = Objects.requireNonNullElse(formats, Map.of());
    layouts = Objects.requireNonNullElse(layouts, Map.of());
    notes = Objects.requireNonNullElse(notes, List.of());
  }

  public RunInput(
      long createdMillis,
      PostedScenario.Form form,
      byte[] scenario,
      List<String> settings,
      Map<String, Long> checksums,
      Map<String, byte[]> dataFiles) {
    this(
        createdMillis,
        form,
        scenario,
        settings,
        checksums,
        dataFiles,
        Map.of(),
        CURRENT_READING,
        Map.of(),
        List.of());
  }

  /** A scenario that has just been posted, and whose data files have not been read. */
  public static RunInput posted(PostedScenario.Form form, byte[] scenario, List<String> settings) {
    return new RunInput(System.currentTimeMillis(), form, scenario, settings, Map.of(), Map.of());
  }
}
