package dev.setlist.plugin;

import static dev.setlist.plugin.ExamplePlugin.FAULTY;
import static dev.setlist.plugin.ExamplePlugin.OLDIES;
import static dev.setlist.plugin.ExamplePlugin.SOUND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.setlist.cli.Cli;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The example plug-in, sound and faulty, on the command line. */
class PluginCommandsTest {
  private static final String FRIENDS = ExamplePlugin.HOME.resolve("friends.likes").toString();

  @TempDir Path folder;

  @AfterEach
  void unload() {
    ExamplePlugin.unload();
  }

  private static Output run(Path plugins, String... arguments) {
    return Cli.run(
        Stream.concat(Stream.of(arguments), Stream.of("--plugins", plugins.toString()))
            .toArray(String[]::new));
  }

  @Test
  void theListMarksPlugins() {
    assertThat(Cli.run("--plugins", SOUND.toString(), "list").succeeded().out().lines())
        .filteredOn(line -> line.endsWith("[plug-in]"))
        .map(line -> line.strip().split(" ", 2)[0])
        .containsExactly("rotation", "tiring", "alternate", "nostalgia", "likes-list");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"serve", "run x", "compare x", "load", "export x", "list", "show x", "schema"})
  void everyCommandTakesTheOption(String command) {
    assertThat(run(folder, command.split(" ", -1)).err()).contains("has no .jar file");
  }

  @Test
  void aSecondFolderIsRefused() {
    assertThat(run(SOUND, "--plugins", SOUND.toString(), "list").err()).contains("--plugins once");
  }

  @Test
  void theResultFollowsThePluginsDefinitions() throws IOException {
    JsonNode result = run(SOUND, "run", OLDIES, "--json").json();
    Output explicit = run(SOUND, "export", OLDIES);

    List<String> sequence = result.get("sequence").valueStream().map(JsonNode::asText).toList();
    double utility = 0;
    for (JsonNode demand : explicit.json().get("demands")) {
      int arrival = demand.get("arrival").asInt();
      List<String> heard = sequence.subList(arrival, arrival + demand.get("budget").asInt());
      utility +=
          Math.sqrt(
              (double)
                      demand
                          .at("/utility/items")
                          .valueStream()
                          .filter(id -> heard.contains(id.asText()))
                          .count()
                  / 5);
    }
    assertThat(result.get("utility").asDouble()).isPositive().isCloseTo(utility, within(1e-9));
    for (int step = 1; step < sequence.size(); step++) {
      String decade = sequence.get(step - 1).replaceFirst("\\d$", "");
      assertThat(sequence.get(step)).matches(id -> id.equals("null") || !id.startsWith(decade));
    }
    Path copy = Files.writeString(folder.resolve("explicit.json"), explicit.out());
    assertThat(run(SOUND, "run", copy.toString(), "--json").json().get("sequence"))
        .isEqualTo(result.get("sequence"));
  }

  @Test
  void theUtilityWorksWhenItemsArriveAndHasABound() {
    JsonNode result =
        run(
                SOUND,
                "run",
                FRIENDS,
                "--set",
                "model=item-arriving",
                "--set",
                "audience.utility=tiring",
                "--set",
                "audience.budget=1",
                "--bound",
                "--json")
            .json();

    // All three like Jolene, which is one of their 3, 2 and 2 items.
    assertThat(result.get("upperBound").asDouble())
        .isGreaterThanOrEqualTo(Math.sqrt(1.0 / 3) + 2 * Math.sqrt(0.5) - 1e-9);
    assertThat(result.get("utility").asDouble()).isPositive();
  }

  @Test
  void theFormatReadsWhatCsvDoes() throws IOException {
    Path csv =
        Files.writeString(
            folder.resolve("friends.csv"),
            """
            user,item
            ann,Waterloo
            ann,Jolene
            ann,Heroes
            bob,Jolene
            bob,Hey Jude
            cai,Heroes
            cai,Jolene
            """);
    assertThat(run(SOUND, "export", FRIENDS).json())
        .isEqualTo(run(SOUND, "export", csv.toString()).json());

    Path pasted = Files.writeString(folder.resolve("pasted.likes"), "\uFEFFann:\u00a0a ,b\r\n\r\n");
    assertThat(run(SOUND, "export", pasted.toString()).json().at("/demands/0/utility/items"))
        .hasToString("[\"a\",\"b\"]");

    Path bad = Files.writeString(folder.resolve("bad.likes"), "ann: a\nbob\n");
    assertThat(run(SOUND, "run", bad.toString()).err()).contains("bad.likes:2: a colon must");
  }

  @Test
  void theSchemaTakesTheExampleOnlyWithThePlugin() throws IOException {
    String oldies = Files.readString(Path.of(OLDIES));
    assertThat(schema(Cli.run("schema")).validate(oldies, InputFormat.YAML)).isNotEmpty();
    assertThat(schema(run(SOUND, "schema")).validate(oldies, InputFormat.YAML)).isEmpty();
  }

  private static Schema schema(Output printed) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(printed.succeeded().out());
  }

  @Test
  void compareAndTheLoadTestsOwnServerHaveThePlugins() {
    assertThat(run(SOUND, "compare", OLDIES, "--seeds", "1").succeeded().out())
        .contains("rotation", "greedy");
    run(
            SOUND,
            "load",
            "--scenario",
            OLDIES,
            "--demands",
            "20/s",
            "--warm-up",
            "0s",
            "--duration",
            "1s")
        .succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run | value throws | \"tiring\" failed in serve(): java.lang.IllegalStateException:"
            + " broken",
        "run | value NaN | \"tiring\"",
        "run | value falls | \"tiring\" failed in serve(): java.lang.IllegalStateException: the"
            + " utility falls",
        "run | value overflows | \"tiring\" failed in serve(): java.lang.StackOverflowError",
        "run | short form throws | \"tiring\" failed in",
        "run | rule throws | \"alternate\" failed in allows()",
        "run | pick throws | \"rotation\" failed in pick()",
        "run | pick unknown | \"rotation\"",
        "run | create throws | \"rotation\" failed in create()",
        "run | draw throws | \"nostalgia\" failed",
        "compare | value NaN | \"tiring\"",
        "compare | pick throws | \"rotation\" failed in pick()",
        "export | write throws | \"tiring\" failed in write()"
      })
  void aFaultFailsTheCommandAndNamesThePlugin(String command, String fault, String message) {
    ExamplePlugin.switchOn(fault);
    assertFailed(run(FAULTY, command, OLDIES), message);
  }

  @ParameterizedTest
  @CsvSource({
    "value NaN,tiring",
    "value falls,tiring",
    "value throws,tiring",
    "rows throw,likes-list"
  })
  void aFaultFailsARankingToo(String fault, String plugin) {
    ExamplePlugin.switchOn(fault);
    assertFailed(
        run(
            FAULTY,
            "run",
            FRIENDS,
            "--set",
            "model=item-arriving",
            "--set",
            "audience.utility=tiring",
            "--set",
            "audience.budget=3"),
        '"' + plugin + '"');
  }

  @Test
  void aUtilityWithoutATypeIsBlamedOnItsAudienceSource() throws IOException {
    ExamplePlugin.switchOn("draw untyped");
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"), "audience: {type: nostalgia, size: 5, budget: 4}");
    assertFailed(
        run(FAULTY, "run", file.toString()), "\"com.example.NostalgiaSource\" made a utility");
  }

  private static void assertFailed(Output output, String message) {
    assertThat(output.status()).as("%s", output).isEqualTo(2);
    assertThat(output.err())
        .contains("setlist: the plug-in " + message)
        .doesNotContain("\tat ", "fault in Setlist");
  }
}
