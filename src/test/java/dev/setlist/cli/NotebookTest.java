package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Output;
import dev.setlist.testing.ParquetFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that come from a notebook, and those that go to one. */
class NotebookTest {
  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "audience: {type: table, file: plays.END}",
        "{audience: {type: log, file: plays.END}, catalog: tracks.END, playlist: playlist.END}",
        "{audience: {type: table, file: plays.END}, details: {file: tracks.END, groups: {by:"
            + " artist}}}"
      })
  void parquetGivesTheScenarioThatTheSameTablesGiveInCsv(String text) throws IOException {
    String data = ParquetFiles.FOLDER.toString();
    JsonNode fromCsv =
        Cli.run("export", write("s.yaml", text.replace("END", "csv")), "--data", data).json();

    assertThat(fromCsv.get("demands").size()).isGreaterThanOrEqualTo(5);
    assertThat(
            Cli.run("export", write("s.yaml", text.replace("END", "parquet")), "--data", data)
                .json())
        .isEqualTo(fromCsv);
  }

  @Test
  void itemsStreamFromAParquetFileOrPipe() throws IOException {
    String scenario =
        write(
            "s.yaml",
            """
            model: item-arriving
            demands: [{id: d, budget: 2, utility: {type: coverage, targets: [x, y, z]}}]
            """);
    JsonNode fromCsv = ranking(new byte[0], scenario, ParquetFiles.FOLDER + "/items.csv");

    assertThat(fromCsv).hasToString("[\"12\",null]");
    assertThat(ranking(new byte[0], scenario, ParquetFiles.FOLDER + "/items.parquet"))
        .isEqualTo(fromCsv);
    assertThat(ranking(ParquetFiles.bytes("items"), scenario, "-")).isEqualTo(fromCsv);
    assertThat(Cli.pipe(ParquetFiles.bytes("plays"), "run", scenario, "--items", "-").err())
        .contains("needs a column named id");
  }

  private static JsonNode ranking(byte[] input, String scenario, String items) {
    return Cli.pipe(input, "run", scenario, "--items", items, "--json").json().get("sequence");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plays", "tracks", "playlist"})
  void inspectTellsWhatAParquetFileHolds(String name) {
    String stem = ParquetFiles.FOLDER.resolve(name).toString();

    assertThat(Cli.run("inspect", stem + ".parquet", "--json").json().get("kind"))
        .isNotNull()
        .isEqualTo(Cli.run("inspect", stem + ".csv", "--json").json().get("kind"));
  }

  @Test
  void thePicksFileHasARowForEachItemPlayed() throws IOException {
    String scenario =
        write(
            "s.yaml",
            """
            stepSeconds: 60
            start: 2026-03-02T06:00Z
            items:
              - {id: -7, label: Nova - Rain - Live, duration: 3, groups: {artist: Nova, file: /m/r.ogg}}
              - {id: b.ogg, label: -1+A1, duration: 2}
            demands:
              - {id: d, budget: 3, utility: {type: likes, items: [-7]}}
              - {id: e, arrival: 3, budget: 2, utility: {type: likes, items: [b.ogg]}}
            """);
    Path picks = folder.resolve("picks.csv");

    Cli.run("run", scenario, "--picks-csv", picks.toString()).succeeded();

    assertThat(Files.readAllLines(picks))
        .containsExactly(
            "step,item,label,gain,served,time,length_seconds,artist,title,path",
            "0,-7,Nova - Rain - Live,1.0,1,2026-03-02T06:00:00Z,180,Nova,Rain - Live,/m/r.ogg",
            "3,b.ogg,'-1+A1,1.0,1,2026-03-02T06:03:00Z,120,,'-1+A1,b.ogg");
  }

  @Test
  void compareWritesAFigureForEachChart() throws IOException {
    String scenario = write("s.yaml", "{name: ../A b, audience: {type: tastes, size: 20}}");
    Path figures = folder.resolve("new/figures");

    compare(scenario, figures.toString()).succeeded();

    try (Stream<Path> files = Files.list(figures)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .contains("a-b-utility-by-seed.svg", "a-b-utility-of-a-demand-by-its-budget.svg");
    }
    assertThat(figures.resolve("a-b-utility-by-seed.svg")).content().contains(">greedy<");
    assertThat(compare(scenario, scenario).err()).contains("it is not a folder");
  }

  private static Output compare(String scenario, String figures) {
    return Cli.run("compare", scenario, "--policies=greedy", "--seeds=2", "--figures", figures);
  }
}
