package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.plugin.ExtensionKind;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.server.json.Json;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Field;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Describes the bundled simulations, the extensions and a checked scenario as JSON. */
final class ListingJson {
  private static final int MAX_ITEMS_LISTED = 5000;

  private ListingJson() {}

  /** What a form needs to know of a scenario that has been checked. */
  static ObjectNode outline(Scenario scenario) {
    ObjectNode json =
        Json.object().put("model", scenario.model().id()).put("policy", scenario.policy());
    if (scenario.demandCount() != Scenario.ENDLESS) {
      json.put("demands", scenario.demandCount());
    }
    if (scenario.model() == Model.FUNCTION_ARRIVING) {
      List<Item> items = scenario.catalog().items();
      json.put("items", items.size());
      putGroups(json, items.stream());
      ArrayNode listed = json.putArray("firstItems");
      items.stream()
          .limit(MAX_ITEMS_LISTED)
          .forEach(item -> listed.addArray().add(item.id()).add(item.label()));
    } else {
      // A stream may be endless, so its first items stand for all.
      putGroups(
          json,
          StreamSupport.stream(scenario.items().spliterator(), false).limit(MAX_ITEMS_LISTED));
    }
    return json;
  }

  private static void putGroups(ObjectNode json, Stream<Item> items) {
    items
        .flatMap(item -> item.groups().keySet().stream())
        .distinct()
        .sorted()
        .forEach(json.putArray("groups")::add);
  }

  /** A bundled job. */
  record Preset(
      String name, String description, boolean needsData, boolean available, String yaml) {}

  record Policy(String name, String model, String summary) {}

  static JsonNode simulations(@Nullable Path dataFolder) {
    return Json.array(Simulations.names(), name -> simulation(name, dataFolder));
  }

  private static JsonNode simulation(String name, @Nullable Path dataFolder) {
    ScenarioFile file = ScenarioFile.bundled(name);
    return Json.object()
        .put("name", name)
        .put("description", file.description())
        .put("model", file.model().id())
        .put("needsData", file.needsData())
        .put("available", file.findsDataUnder(dataFolder))
        .put("yaml", Simulations.text(name));
  }

  static List<Preset> presets(JobType type, @Nullable Path dataFolder) {
    List<Preset> presets = new ArrayList<>();
    type.presets.get().forEach((name, yaml) -> presets.add(preset(name, yaml, dataFolder)));
    return presets;
  }

  private static Preset preset(String name, String yaml, @Nullable Path dataFolder) {
    JobDocument document = JobDocument.posted(name, yaml.getBytes(UTF_8), Limits.DEMANDS);
    List<ScenarioDocument> scenarios = document.scenarios();
    String description = document.root().get("description").textOr("");
    boolean needsData = scenarios.stream().anyMatch(ScenarioDocument::needsData);
    boolean available = scenarios.stream().allMatch(each -> each.findsDataUnder(dataFolder));
    return new Preset(name, description, needsData, available, yaml);
  }

  static List<Policy> policies() {
    List<Policy> all = new ArrayList<>();
    for (Model model : Model.values()) {
      Policies.summaries(model)
          .forEach((name, text) -> all.add(new Policy(name, model.id(), text)));
    }
    return all;
  }

  static List<ObjectNode> extensions() {
    return Stream.of(ExtensionKind.values())
        .flatMap(kind -> kind.all().stream().map(extension -> extension(kind, extension)))
        .toList();
  }

  private static ObjectNode extension(ExtensionKind kind, Extension extension) {
    ObjectNode json =
        Json.object()
            .put("kind", kind.id())
            .put("kindTitle", kind.title())
            .put("name", extension.name())
            .put("summary", extension.summary())
            .put("example", extension.example())
            .put("plugin", Registry.isPlugin(extension));
    if (extension instanceof PolicyType policy) {
      json.put("model", policy.model().id());
    } else if (extension instanceof ConstraintType<?> rule) {
      rule.form().ifPresent(form -> json.putPOJO("form", form));
      rule.rankingForm().ifPresent(form -> json.putPOJO("rankingForm", form));
    }
    ArrayNode fields = json.putArray("fields");
    for (Field field : extension.fields()) {
      fields
          .addObject()
          .put("name", field.name())
          .put("required", field.required())
          .put("description", field.description());
    }
    return json;
  }
}
