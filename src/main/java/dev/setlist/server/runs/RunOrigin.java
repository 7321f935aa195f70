package dev.setlist.server.runs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.document.ScenarioSettings;
import dev.setlist.server.json.Json;
import dev.setlist.store.RunInput;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a run was started from.
 *
 * @param input null if the store has it, or if it is too large to keep in the heap
 */
public record RunOrigin(long createdMillis, ScenarioSettings settings, @Nullable RunInput input) {
  private static final long MAX_HELD_BYTES = 8 << 20;
  private static final int MAX_EDITABLE_BYTES = 1 << 20;

  static RunOrigin of(PreparedRun run, boolean isStored) {
    RunInput input = run.input();
    long bytes =
        input.scenario().length
            + input.dataFiles().values().stream().mapToLong(file -> file.length).sum();
    return new RunOrigin(
        input.createdMillis(), run.settings(), isStored || bytes > MAX_HELD_BYTES ? null : input);
  }

  static RunOrigin of(RunInput input) {
    return new RunOrigin(
        input.createdMillis(),
        new PostedScenario(input.scenario(), input.form(), input.settings()).settings(),
        input);
  }

  /** The data files that came with the run, by name. */
  public Map<String, byte[]> files() {
    Map<String, byte[]> files = new TreeMap<>(input == null ? Map.of() : input.dataFiles());
    if (input != null && input.form() == PostedScenario.Form.TABLE) {
      files.put(PostedScenario.TABLE_FILE, input.scenario());
    }
    return files;
  }

  /** Adds the fields that the list of runs shows. */
  ObjectNode describe(ObjectNode json) {
    return json.put("created", Instant.ofEpochMilli(createdMillis).toString())
        .set("settings", Json.tree(settings));
  }

  /** Those fields, with the scenario to edit and the names of its files. */
  public JsonNode json() {
    ObjectNode json = describe(Json.object());
    files().keySet().forEach(json.putArray("files")::add);
    return json.set(
        "scenario",
        input == null
                || (input.form() != PostedScenario.Form.TABLE
                    && input.scenario().length > MAX_EDITABLE_BYTES)
            ? null
            : Json.tree(PostedScenario.editable(input.scenario(), input.form(), input.settings())));
  }
}
