package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.Needs;
import dev.setlist.testing.Output;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Times an M3U by the tracks' true lengths, as a player would. */
class PlayerFileTest {
  private static final int SAMPLES_PER_SECOND = 44_100;

  @TempDir Path folder;

  private final Map<Path, Integer> millis = new HashMap<>();

  /** Track n is by artist n modulo the number of artists. */
  private void writeCatalog(int tracks, int artists, int shortestMillis, int newsMillis)
      throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("id,title,artist,path,duration_ms\n");
    for (int n = 0; n <= tracks; n++) {
      String id = n == tracks ? "news" : "" + n;
      int length = n == tracks ? newsMillis : shortestMillis + random.nextInt(2 * shortestMillis);
      millis.put(folder.resolve("library/music/" + id + ".wav"), length);
      table.append(
          String.join(
              ",", id, "Song " + id, "A" + n % artists, "music/" + id + ".wav", length + "\n"));
    }
    Files.writeString(
        Files.createDirectories(folder.resolve("library")).resolve("tracks.csv"), table);
  }

  private Output export(String scenario, String policy) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("station.yaml"), "catalog: library/tracks.csv\n" + scenario);
    Path m3u = Files.createDirectories(folder.resolve("out")).resolve("file.m3u");
    return Cli.run("run", file.toString(), "--policy", policy, "--m3u", m3u.toString()).succeeded();
  }

  private List<Path> entries() throws IOException {
    return Files.readAllLines(folder.resolve("out/file.m3u")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> folder.resolve("out").resolve(line).normalize())
        .toList();
  }

  /** Returns the number of bulletins. */
  private int assertKeepsRules(
      List<Path> played, int artists, long gapMillis, long newsEvery, long late) {
    Map<Integer, Long> lastStarts = new HashMap<>();
    long now = 0;
    int bulletins = 0;
    for (Path file : played) {
      String name = file.getFileName().toString().replace(".wav", "");
      if (name.equals("news")) {
        assertThat(now - newsEvery * bulletins++).isBetween(0L, late);
      } else {
        Long last = lastStarts.put(Integer.parseInt(name) % artists, now);
        assertThat(last == null ? gapMillis : now - last).isGreaterThanOrEqualTo(gapMillis);
      }
      now += millis.get(file);
    }
    return bulletins;
  }

  private static String station(String more) {
    return """
    stepSeconds: 1
    start: 2026-03-29T00:00
    timeZone: Europe/Berlin
    length: 1d
    audience: {type: tastes, size: 200, budget: 40m, arrivals: {type: uniform, horizon: 23h}}
    constraints:
      - {type: pin, item: news, at: ":00", late: 30s}
      - {type: quota, by: artist, max: 1, window: 45m}
      - {type: no-silence}
    """
        + more;
  }

  @ParameterizedTest
  @ValueSource(strings = {"greedy", "plan", "fixed"})
  void aDayKeepsEveryGapAndEveryBulletin(String policy) throws IOException {
    writeCatalog(300, 40, 120_000, 179_600);
    assertThat(export(station("  - {type: true-lengths}"), policy).err()).doesNotContain("WARNING");
    assertThat(assertKeepsRules(entries(), 40, 45 * 60_000, 3_600_000, 30_000)).isEqualTo(23);
  }

  @Test
  void aFileThatWillStraySaysSoInTheTerminalAndInItself() throws IOException {
    writeCatalog(300, 40, 120_000, 179_600);
    String err = export(station(""), "greedy").err();
    for (String text : List.of(err, Files.readString(folder.resolve("out/file.m3u")))) {
      assertThat(text)
          .containsPattern("WARNING: .* leaves out [0-9,]+ silent steps")
          .containsPattern("WARNING: .* runs up to .* ahead of the schedule.*true-lengths");
    }
  }

  @Test
  @Timeout(300)
  void liquidsoapPlaysTheFileFromWhereItWasWritten() throws IOException {
    Needs.require(Needs.program("liquidsoap").isPresent(), "needs liquidsoap");
    writeCatalog(24, 8, 500, 730);
    for (Map.Entry<Path, Integer> track : millis.entrySet()) {
      writeSilence(track.getKey(), track.getValue());
    }
    export(
        """
        stepSeconds: 0.1
        length: 25s
        demands: []
        constraints:
          - {type: pin, item: news, every: 10s, late: 2s}
          - {type: quota, by: artist, max: 1, window: 3s}
          - {type: no-silence}
          - {type: true-lengths}
        """,
        "greedy");
    String script =
        """
        settings.init.allow_root.set(true)
        list = playlist(mode="normal", loop=false, prefetch=100, "out/file.m3u")
        list.on_track(fun (m) -> print("played #{m['filename']}"))
        output.dummy(fallible=true, on_stop={shutdown()}, list)
        """;
    Files.writeString(folder.resolve("play.liq"), script);
    List<Path> played =
        Output.of(new ProcessBuilder("liquidsoap", "play.liq").directory(folder.toFile()))
            .succeeded()
            .out()
            .lines()
            .filter(line -> line.startsWith("played "))
            .map(line -> folder.resolve(line.substring("played ".length())).normalize())
            .toList();
    assertThat(played).isEqualTo(entries());
    assertThat(assertKeepsRules(played, 8, 3_000, 10_000, 2_000)).isEqualTo(3);
  }

  private static void writeSilence(Path file, int millis) throws IOException {
    int samples = SAMPLES_PER_SECOND * millis / 1000;
    Files.createDirectories(file.getParent());
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(new byte[4 * samples]),
            new AudioFormat(SAMPLES_PER_SECOND, 16, 2, true, false),
            samples),
        AudioFileFormat.Type.WAVE,
        file.toFile());
  }
}
