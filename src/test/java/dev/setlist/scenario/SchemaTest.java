package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.format.Formats;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the JSON Schema, the bundled simulations and the reader to one another. */
class SchemaTest {
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
          .getSchema(Simulations.schema());

  @TempDir Path folder;

  static List<String> simulations() {
    return Simulations.names();
  }

  @Test
  void everyFileInTheFolderIsListed() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("simulations"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".yaml"))
                  .map(Formats::stem))
          .containsExactlyInAnyOrderElementsOf(Simulations.names());
    }
  }

  @ParameterizedTest
  @MethodSource("simulations")
  void bundledSimulationsAndTheirExportsAreValid(String name) throws IOException {
    assertThat(SCHEMA.validate(Simulations.text(name), InputFormat.YAML)).isEmpty();
    ScenarioFile file = ScenarioFile.bundled(name);
    assertThat(file.description()).isNotEmpty();
    if (!file.needsData()) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ScenarioFile few = name.equals("marketing") ? file : file.with("audience.items", "50");
      ExplicitWriter.write(few.with("audience.size", "20").resolve(), out);
      assertThat(SCHEMA.validate(out.toString(UTF_8), InputFormat.JSON)).isEmpty();
    }
  }

  /** The reader lists the fields that it knows when it meets one that it does not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {STRAY}                                                        | ''
          items: [{STRAY}]                                               | /definitions/item/oneOf/1
          demands: [{STRAY}]                                             | /definitions/demand
          demands: [{id: d, budget: 1, utility: {type: TYPE, STRAY}}]    | /definitions/utility
          constraints: [{type: TYPE, STRAY}]                             | /definitions/constraint
          audience: {type: tastes, size: 1, utility: {type: TYPE, STRAY}} | /definitions/shortUtility
          audience: {type: TYPE, STRAY}                                  | /definitions/audience
          audience: {type: tastes, size: 1, likes: {type: TYPE, STRAY}}    | /definitions/distribution
          audience: {type: tastes, size: 1, budget: {type: TYPE, STRAY}}   | /definitions/stepDistribution
          audience: {type: tastes, size: 1, arrivals: {type: TYPE, STRAY}} | /definitions/arrivals
          {audience: {type: tastes, size: 1}, details: {STRAY}}          | /definitions/details
          """)
  void theSchemaHasTheFieldsThatTheReaderKnows(String template, String pointer) throws IOException {
    JsonNode definition = new ObjectMapper().readTree(Simulations.schema()).at(pointer);
    List<JsonNode> variants =
        definition.has("oneOf")
            ? definition.get("oneOf").valueStream().filter(v -> v.has("properties")).toList()
            : List.of(definition);
    assertThat(variants).isNotEmpty();
    for (JsonNode variant : variants) {
      String text =
          template
              .replace("TYPE", variant.at("/properties/type/const").asText())
              .replace("STRAY", "zzzzzz: 1");
      Path file = Files.writeString(folder.resolve("s.yaml"), text);

      assertThat(SCHEMA.validate(text, InputFormat.YAML)).isNotEmpty();
      assertThatThrownBy(() -> ScenarioFile.open(file.toString()).resolve())
          .satisfies(
              fault ->
                  assertThat(
                          fault.getMessage().replaceAll(".*choose from |\\)$", "").split(", ", -1))
                      .containsExactlyInAnyOrderElementsOf(
                          variant
                              .get("properties")
                              .propertyStream()
                              .map(Map.Entry::getKey)
                              .toList()));
    }
  }

  @Test
  void everyExtensionsExampleIsValid() {
    List<String> texts = new ArrayList<>();
    UtilityTypes.REGISTRY
        .all()
        .forEach(type -> texts.add("demands: [{id: d, utility: " + type.example() + "}]"));
    ConstraintTypes.REGISTRY
        .all()
        .forEach(type -> texts.add("constraints: [" + type.example() + "]"));
    Policies.REGISTRY.all().forEach(type -> texts.add("policy: " + type.example()));
    Audiences.REGISTRY.all().forEach(type -> texts.add("audience: " + type.example()));

    assertThat(texts)
        .allSatisfy(text -> assertThat(SCHEMA.validate(text, InputFormat.YAML)).isEmpty());
    assertThat(SCHEMA.validate("policy: loop-top-37", InputFormat.YAML)).isEmpty();
    assertThat(SCHEMA.validate("policy: gredy", InputFormat.YAML)).isNotEmpty();
  }
}
