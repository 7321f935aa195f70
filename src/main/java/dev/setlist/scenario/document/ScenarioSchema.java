package dev.setlist.scenario.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OutsidePolicy;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.audience.CatalogFile;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Field;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Schema;
import dev.setlist.spi.UtilityType;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Composes the JSON Schema of scenario files from a fixed base and the registries. */
final class ScenarioSchema {
  private static final String BASE = "/dev/setlist/scenario.base.schema.json";
  private static final ObjectMapper JSON = new ObjectMapper();

  private ScenarioSchema() {}

  static String compose() {
    ObjectNode root = base();
    ObjectNode definitions = root.withObjectProperty("definitions");
    definitions.set("utility", variants(UtilityTypes.REGISTRY.all(), Extension::fields));
    definitions.set("shortUtility", shortUtility());
    definitions.set("constraint", variants(ConstraintTypes.REGISTRY.all(), Extension::fields));
    definitions.set("policy", policy());
    definitions.set(
        "audience",
        variants(Audiences.REGISTRY.all(), Audiences::fields)
            .put(
                "description", "Where the items and demands come from, in place of listing them."));
    definitions.set(
        "details",
        object("A table of the items' names and groups.", null, Audiences.detailsFields()));
    definitions.set("catalogFile", object("A track table or an M3U.", null, CatalogFile.fields()));
    definitions.set(
        "playlistFile", object("An M3U, or a column of ids.", null, PlaylistField.fields()));
    return root.toPrettyString() + "\n";
  }

  private static ObjectNode base() {
    try {
      return JSON.readValue(TextFile.resource(BASE), ObjectNode.class);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static <T extends Extension> ObjectNode variants(
      List<T> types, Function<T, List<Field>> fields) {
    ObjectNode schema = JSON.createObjectNode();
    ArrayNode choices = schema.putArray("oneOf");
    types.forEach(type -> choices.add(object(type.summary(), type.name(), fields.apply(type))));
    return schema;
  }

  /** The name of a utility type, or an object with the options of its short form. */
  private static ObjectNode shortUtility() {
    ObjectNode schema = variants(UtilityTypes.REGISTRY.all(), UtilityType::shortFormFields);
    schema
        .withArrayProperty("oneOf")
        .addObject()
        .set("enum", JSON.valueToTree(UtilityTypes.REGISTRY.names()));
    return schema;
  }

  /** A name with a parameter, such as loop-top-K, must start as its example does. */
  private static ObjectNode policy() {
    ObjectNode schema = JSON.createObjectNode().put("type", "string");
    ArrayNode choices = schema.putArray("anyOf");
    for (PolicyType type : Policies.REGISTRY.all()) {
      choices.addObject().put("const", type.example()).put("description", type.summary());
      int shared = Arrays.mismatch(type.name().toCharArray(), type.example().toCharArray());
      if (shared >= 0) {
        choices
            .addObject()
            .put("pattern", "^" + type.name().substring(0, shared).replace(".", "\\."));
      }
    }
    choices.addObject().put("pattern", "^" + OutsidePolicy.NAME + "$");
    return schema;
  }

  private static ObjectNode object(String description, @Nullable String type, List<Field> fields) {
    ObjectNode schema =
        JSON.createObjectNode().put("type", "object").put("description", description);
    ObjectNode properties = schema.putObject("properties");
    if (type != null) {
      properties.putObject("type").put("const", type);
      schema.withArrayProperty("required").add("type");
    }
    for (Field field : fields) {
      ObjectNode property =
          properties.putObject(field.name()).put("description", field.description());
      // Draft 7 ignores the keywords beside a reference, so the reference goes one level down.
      boolean refers = field.schema().keywords().containsKey("$ref");
      property.setAll(
          (ObjectNode) json(refers ? Map.of("allOf", List.of(field.schema())) : field.schema()));
      if (field.required()) {
        schema.withArrayProperty("required").add(field.name());
      }
    }
    return schema.put("additionalProperties", false);
  }

  /** Sorts the keys of maps, so that the schema is the same text on every run. */
  private static JsonNode json(Object value) {
    if (value instanceof Schema schema) {
      return json(schema.keywords());
    }
    if (value instanceof Map<?, ?> map) {
      ObjectNode object = JSON.createObjectNode();
      new TreeMap<Object, Object>(map)
          .forEach((key, inner) -> object.set(key.toString(), json(inner)));
      return object;
    }
    if (value instanceof List<?> list) {
      return JSON.createArrayNode().addAll(list.stream().map(ScenarioSchema::json).toList());
    }
    return JSON.valueToTree(value);
  }
}
