package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.ClassArchive;
import dev.setlist.testing.Client;
import dev.setlist.testing.ItemLines;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;
import dev.setlist.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class PackagingIT {
  @TempDir Path elsewhere;

  @Test
  void theJarRunsABundledSimulationFromAnyFolder() {
    Output output =
        Output.of(Output.jar("256m", "run", "radio", "--json").directory(elsewhere.toFile()));

    assertThat(output.json().get("demands").get("count").asInt()).isEqualTo(5000);
    assertThat(output.err()).isEmpty();
  }

  /** The jar leaves out the classes that no other class names, but decoders are found by name. */
  @Test
  void theJarReadsParquetOfEveryCodecAndEncoding() {
    for (String name : List.of("plays", "snappy", "gzip", "zstd", "lz4", "delta")) {
      String file = "src/test/resources/parquet/" + name + ".parquet";
      Output packaged = Output.of(Output.jar("256m", "export", file));

      assertThat(packaged.succeeded().out()).as(name).isEqualTo(Cli.run("export", file).out());
    }
  }

  @Test
  void theLauncherWorksThroughALinkAndHonoursJavaOpts() throws IOException {
    Path link =
        Files.createSymbolicLink(elsewhere.resolve("setlist"), Path.of("setlist").toAbsolutePath());
    Files.writeString(elsewhere.resolve("my plays.csv"), "user,item\nann,x\n");
    ProcessBuilder command =
        new ProcessBuilder(link.toString(), "run", "my plays.csv", "--json")
            .directory(elsewhere.toFile());
    command.environment().put("JAVA_OPTS", "-XX:+UseSerialGC  -XshowSettings:vm");

    Output output = Output.of(command);

    assertThat(output.json().get("utility").asDouble()).isEqualTo(1);
    assertThat(output.err()).contains("VM settings");
  }

  /** The shell makes the UTF-8 bytes, because this JVM's own locale may be ASCII. */
  @Test
  void anAsciiLocaleChangesNoArgumentOrFileName() {
    String script =
        """
        word=$(printf '\\347\\224\\265'); export LC_ALL=C
        printf '0:0:1\\t7\\t[%s]\\t1 1\\ta.cn\\n' "$word" | tee log.txt > "$word.txt"
        "$0/setlist" export sogou --set "audience={type: clicks, file: $word.txt, containing: $word}" --data .
        java -jar "$0/target/setlist.jar" export sogou --set "audience={type: clicks, file: log.txt, containing: $word}" --data .
        rm "$word.txt"
        """;

    Output output =
        Output.of(
            new ProcessBuilder("sh", "-ec", script, Path.of("").toAbsolutePath().toString())
                .directory(elsewhere.toFile()));

    assertThat(output.succeeded().out().split("\"id\": ?\"7\"", -1)).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tools/tables.py", "tools/exports.py"})
  @Tag("long")
  @Timeout(600)
  void theSharedTablesAreReadAsExpected(String tool) {
    ProcessBuilder command =
        new ProcessBuilder("python3", SharedData.require(tool).toString(), "setlist");
    command
        .environment()
        .put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + ClassArchive.option());
    Output.of(command).succeeded();
  }

  @Test
  void outOfMemoryExplainsHowToRaiseTheHeap() {
    Output output =
        Output.of(
            Output.jar(
                "48m",
                "run",
                "radio",
                "--set",
                "audience.size=1000000",
                "--set",
                "audience.arrivals={type: uniform, horizon: 1}"));

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("JAVA_OPTS=-Xmx").doesNotContain("\tat ");
  }

  @Test
  void memoryDependsOnTheActiveDemandsOnly() {
    Output output =
        Output.of(Output.jar("48m", "run", "radio", "--set", "audience.size=200000", "--json"));

    assertThat(output.json().get("demands").get("count").asInt()).isEqualTo(200_000);
  }

  @Test
  void aLongStreamOfNewIdsPassesInASmallHeap() throws IOException {
    Path items = ItemLines.write(elsewhere.resolve("items.jsonl"), 1_000_000);

    Output output =
        Output.of(
            Output.jar("32m", "run", "news", "--set", "audience.items=0", "--items", "-", "--json")
                .redirectInput(items.toFile()));

    assertThat(output.json().get("itemsSeen").asInt()).isEqualTo(1_000_000);
    assertThat(output.json().get("peakItemsHeld").asInt()).isEqualTo(13);
  }

  @Test
  void aSignalPrintsTheRankingSoFarWhileThePipeIsIdle() throws IOException, InterruptedException {
    Path scenario =
        Files.writeString(
            elsewhere.resolve("s.yaml"),
            "{model: item-arriving, demands: [{id: d, budget: 1, utility: {type: likes, items:"
                + " [a]}}]}");
    Path result = elsewhere.resolve("result.json");
    Process process =
        Output.jar("64m", "run", scenario.toString(), "--items", "-", "--json")
            .redirectOutput(result.toFile())
            .start();
    try (OutputStream pipe = process.getOutputStream()) {
      // This is more than all buffers hold, so the first item has been ranked when this returns.
      pipe.write(("\"a\"\n" + "\"other\"\n".repeat(200_000)).getBytes(UTF_8));
      pipe.flush();
      // A shell that starts the tests in the background blocks SIGINT; the JVM treats SIGTERM the
      // same way.
      process.toHandle().destroy();
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }

    assertThat(result).content().contains("\"sequence\":[\"a\"]");
  }

  @Test
  void aReaderThatLeavesEndsTheRunQuietlyButAFullDiskDoesNot() {
    String script =
        """
        "$0/setlist" export radio | head -c 1; echo " ${PIPESTATUS[0]}"
        "$0/setlist" show radio > /dev/full; echo $?
        """;

    Output output =
        Output.of(
            new ProcessBuilder("bash", "-c", script, Path.of("").toAbsolutePath().toString()));

    assertThat(output.out().lines()).containsExactly("{ 0", "1");
    assertThat(output.err().lines()).singleElement().asString().contains("cannot write the output");
  }

  @Test
  void aBadItemInAPoolsStreamGetsOneLine() throws IOException {
    Path scenario =
        Files.writeString(
            elsewhere.resolve("pool.yaml"),
            "{pool: 2, demands: [{id: d, budget: 5, utility: {type: likes, items: [a]}}]}");
    for (String lines :
        List.of(
            "{\"id\": \"a\", \"form\": 1}\n",
            "{\"id\": \"a\", \"from\": 2}\n{\"id\": \"b\", \"from\": 1}\n")) {
      Path items = Files.writeString(elsewhere.resolve("items.jsonl"), lines);

      Output output = Output.of(Output.jar("256m", "run", "" + scenario, "--items", "" + items));

      assertThat(output.status()).isEqualTo(2);
      assertThat(output.err().lines()).singleElement().asString().startsWith("setlist: ");
    }
  }

  @Test
  void aRunningServerOutlivesTheJarThatItWasStartedFrom() throws IOException {
    Path launcher = Files.copy(Path.of("setlist"), elsewhere.resolve("setlist"));
    for (String source :
        List.of("pom.xml", "src/main", "simulations", "dashboards", "docs", "README.md")) {
      Files.createDirectories(elsewhere.resolve(source));
    }
    Path jar = Files.createDirectory(elsewhere.resolve("target")).resolve("setlist.jar");
    Files.copy(Path.of("target/setlist.jar"), jar);
    ProcessBuilder serve =
        new ProcessBuilder("" + launcher, "serve", "--port", "0", "--no-demo", "--store", "none");
    try (ServerProcess server = ServerProcess.of(serve)) {
      Files.writeString(jar, "a build under way");

      assertThat(new Client(server.url()).raw("GET", "/manual/glossary", "").body())
          .contains("Budget");
    }
  }
}
