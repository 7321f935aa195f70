package dev.setlist.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.testing.Packing;
import dev.setlist.testing.ParquetFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Small valid files of each kind. */
final class SampleFiles {
  static final List<String> SCENARIOS =
      List.of(
          """
          stepSeconds: 10
          start: 2026-03-02T06:00
          audience:
            type: tastes
            size: 20
            items: 12
            likes: {type: uniform, min: 1, max: 3}
            itemDuration: {type: uniform, min: 2m30s, max: 5m}
            budget: none
            stay: {type: geometric, mean: 40m}
            patience: 15m
            arrivals: {type: daily, horizon: 24h, shape: {"03:00": 1, "08:00": 10}}
          items: [{id: news, duration: 3m}]
          playlist: [item-1, item-2]
          constraints: [{type: pin, item: news, at: "07:00", every: 1h}, {type: no-silence}]
          """,
          """
          pool: 4
          audience: {type: topics, size: endless, items: 40, topics: 9, itemsPerStep: 2,
            itemLifetime: 8, arrivals: {type: poisson, rate: 2}}
          """,
          """
          {"version": 1, "pool": 2, "race": ["plan", "loop-top-3"], "repeats": false,
           "items": ["a", {"id": "b", "covers": ["x"], "vector": [1, 0], "from": 2, "until": 5}],
           "constraints": [{"type": "cooldown", "steps": 2}],
           "demands": [
            {"id": "p", "budget": 3, "utility": {"type": "likes", "items": ["a"]}},
            {"id": "q", "arrival": 1, "leaves": 4, "utility": {"type": "coverage", "targets": ["x"]}}],
           "order": {"late": [{"step": 2, "afterItems": 1, "event": "arrival", "of": "q"}]}}
          """,
          """
          model: item-arriving
          items: [a, {id: b, groups: {g: 1}}]
          demands:
            - {id: p, slots: [0, 2], weight: 2, utility: &wish {type: scores, scores: {a: 0.5}}}
            - {id: q, budget: 2, utility: *wish}
          """);

  static final String ITEM_TABLE =
      """
      id,label,covers,vector,source,from
      n1,"Floods, again",rain|rivers,0.3 0.9,Herald,0
      n2,Wind,wind,1 0,Post,3
      """;

  static final String PLAN =
      """
      viewers: 2
      batch: 10
      warmUp: 1s
      thresholds: [p99<100ms, errors<0.1%]
      demands:
        scenario: {audience: {type: tastes, size: 5, items: 9, likes: 2}}
        stages:
          - {type: ramp, from: 0/s, to: 5k/s, duration: 10s}
          - {type: spike, rate: 5/s, peak: 50/s, at: 1s, for: 2s, every: 5s, duration: 1m}
          - {type: daily, rate: 30/min, period: 10s, swing: 0.5, duration: 20s}
      """;

  static final String EXPERIMENT =
      """
      scenario: {audience: {type: tastes, size: 5, items: 9, likes: 2}}
      policies: [greedy, loop-top-3]
      seeds: 3
      vary: {audience.size: [4, 6]}
      """;

  private static final String PLAYS =
      rows("user,item,count", n -> "u" + n % 4 + ",t" + n % 5 + "," + (1 + n % 3));

  private SampleFiles() {}

  private static String rows(String header, IntFunction<String> row) {
    return IntStream.range(0, 12)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
  }

  private static Map<String, byte[]> bytes(Map<String, String> texts) {
    Map<String, byte[]> files = new HashMap<>();
    texts.forEach((name, text) -> files.put(name, text.getBytes(UTF_8)));
    return files;
  }

  static Map<String, byte[]> tables() {
    Map<String, String> texts = new HashMap<>();
    for (FileFormat format : Formats.REGISTRY.all()) {
      if (!format.example().isEmpty()) {
        texts.put("example." + format.endings().get(0), format.example());
      }
    }
    texts.put("plays.csv", PLAYS);
    texts.put("ratings.dat", rows("", n -> n % 4 + "::" + n % 5 + "::4::97830076" + n % 10));
    texts.put(
        "saved.csv",
        rows("sep=;\nMarch\nListener;Song;Rating", n -> "u" + n % 4 + ";\"a; " + n + "\";3,5"));
    texts.put("wide.csv", rows("name,jazz,folk,rock", n -> "u" + n + "," + n % 2 + ",1,"));
    texts.put("lists.tsv", rows("user\tlikes", n -> "u" + n + "\tt" + n % 3 + "|t4|t5"));
    return bytes(texts);
  }

  static Map<String, byte[]> archives() {
    byte[] plays = PLAYS.getBytes(UTF_8);
    try {
      return Map.of(
          "plays.csv.gz", Packing.gzip(plays),
          "plays.zip", Packing.zip(Map.of("data/plays.csv", plays)),
          "plays.xlsx", workbook());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  static Map<String, byte[]> parquet() {
    return Stream.of("plays", "tracks", "snappy", "zstd", "gzip", "lz4", "delta")
        .collect(Collectors.toMap(name -> name + ".parquet", ParquetFiles::bytes));
  }

  private static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Plays");
      sheet.value(0, 0, "user");
      sheet.value(0, 1, "item");
      sheet.value(0, 2, "time");
      for (int row = 1; row < 6; row++) {
        sheet.value(row, 0, "u" + row % 2);
        sheet.value(row, 1, row % 3);
        sheet.value(row, 2, LocalDateTime.of(2026, 3, 2, row, 0));
        sheet.style(row, 2).format("yyyy-mm-dd hh:mm").set();
      }
    }
    // The time of writing would make each seed's input differ from one run to the next.
    Map<String, byte[]> parts = Mutator.unzip(bytes.toByteArray());
    parts.keySet().removeIf(name -> name.startsWith("docProps/"));
    return Packing.zip(parts);
  }

  static Map<String, byte[]> tracks() {
    return bytes(
        Map.of(
            "plays.csv",
            PLAYS,
            "tracks.csv",
            rows(
                "id,title,artist,duration,file",
                n -> "t%1$d,Song %1$d,Band %2$d,3:4%2$d,music/t%1$d.ogg".formatted(n, n % 3)),
            "export.tsv",
            rows(
                "id\ttitle\tartist\tduration_ms",
                n -> "t" + n + "\tSong " + n + "\tBand\t21500" + n % 10),
            "list.m3u",
            rows(
                "#EXTM3U",
                n ->
                    "#EXTINF:18%2$d,Band - t%1$d\nfile:///my%%20music/t%1$d.ogg"
                        .formatted(n, n % 3))));
  }

  static Map<String, byte[]> logs() {
    Map<String, String> times =
        Map.of(
            "iso.csv", "2026-03-02T06:%02d:07.5+01:00",
            "local.csv", "25/03/2026 7:%02d PM",
            "epoch.csv", "17724349%02d.25",
            "words.csv", "Mon Mar 02 06:%02d:00 UTC 2026");
    Map<String, String> texts = new HashMap<>();
    times.forEach(
        (name, time) ->
            texts.put(
                name,
                rows("time,user,item", n -> time.formatted(n) + ",u" + n % 3 + ",t" + n % 5)));
    String request =
        "192.0.2.%d - - [02/Mar/2026:06:%02d:00 +0000] \"GET /t%d?a=%%20 HTTP/1.1\" 200 9";
    texts.put(
        "access.log", rows("", n -> request.formatted(n % 3, n, n % 5) + " \"-\" \"Firefox\""));
    return bytes(texts);
  }
}
