package dev.setlist.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.experiment.PostedExperiments;
import dev.setlist.load.PostedPlans;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ExportSamples;
import dev.setlist.scenario.ItemFeed;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Field;
import dev.setlist.store.StoreReaders;
import dev.setlist.testing.Workbooks;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The valid inputs of each reader. No reader here may open a file or a connection. */
final class Samples {
  static final Map<String, Supplier<List<Sample>>> BY_READER =
      new TreeMap<>(
          Map.of(
              "scenarios", Samples::scenarios,
              "arrivals", Samples::arrivals,
              "tables", Samples::tables,
              "archives", () -> inspected(SampleFiles.archives()),
              "parquet", () -> inspected(SampleFiles.parquet()),
              "audiences", Samples::audienceFiles,
              "tracks", Samples::tracks,
              "logs", Samples::logs,
              "plans", Samples::plans,
              "urls", Samples::urls));

  private static final int MAX_DEMANDS = 2000;
  private static final int MAX_DRAWN = 30;

  private static final List<String> TIMING =
      List.of(
          "duration",
          "from",
          "until",
          "arrival",
          "budget",
          "leaves",
          "patience",
          "weight",
          "slots",
          "label",
          "vector",
          "covers",
          "groups",
          "pool",
          "start",
          "stepSeconds",
          "seed",
          "race");

  private static final String ITEM =
      "{\"id\": \"c\", \"label\": \"C\", \"covers\": [\"x\", \"y\"], \"groups\": {\"g\": \"1\"},"
          + " \"vector\": [0.5, 1], \"duration\": 2, \"from\": 1, \"until\": 9}";

  private Samples() {}

  private static List<Sample> scenarios() {
    List<Sample> samples = new ArrayList<>();
    for (AudienceSource source : Audiences.REGISTRY.all()) {
      Map<String, byte[]> files = exampleFiles(source);
      samples.add(
          Sample.of(source.name(), scenarioOf(source), bytes -> resolve(bytes, files))
              .withFields(fieldsOf(source)));
    }
    for (Extension rule : ConstraintTypes.REGISTRY.all()) {
      String text =
          "stepSeconds: 60\nstart: 2026-03-02T06:00Z\nitems: [a]\naudience: {type: tastes, size:"
              + " 9, items: 9, likes: 2, artists: 3}\nconstraints: [%s, {type: no-silence}]\n"
                  .formatted(rule.example());
      samples.add(scenario(rule.name(), text).withFields(fieldsOf(rule)));
    }
    SampleFiles.SCENARIOS.forEach(
        text -> samples.add(scenario("scenario", text).withFields(TIMING)));
    return samples;
  }

  private static Sample scenario(String name, String text) {
    return Sample.of(name, text, bytes -> resolve(bytes, Map.of()));
  }

  private static String scenarioOf(AudienceSource source) {
    return "stepSeconds: 60\naudience: " + source.example() + "\n";
  }

  private static Map<String, byte[]> exampleFiles(AudienceSource source) {
    Map<String, byte[]> files = new TreeMap<>();
    source.exampleFiles().forEach((name, text) -> files.put(name, text.getBytes(UTF_8)));
    return files;
  }

  private static List<String> fieldsOf(Extension type) {
    return type.fields().stream().map(Field::name).toList();
  }

  private static List<Sample> tables() {
    List<Sample> samples = new ArrayList<>(inspected(SampleFiles.tables()));
    new TreeMap<>(ExportSamples.TRACKS)
        .forEach((name, text) -> samples.add(Sample.of(name, text, bytes -> inspect(name, bytes))));
    // A change to a packed workbook fails its checksum, so this one is changed before it is packed.
    String sheet =
        Workbooks.data(
                Workbooks.row("user", "item"),
                Workbooks.row("<c r='A2' t='s'><v>0</v></c>", "<c s='1'><v>1.5</v></c>"),
                Workbooks.row("", "b"))
            + "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>";
    samples.add(
        Sample.of(
            "sheet",
            sheet,
            bytes ->
                inspect("t.xlsx", Workbooks.of("<si><t>ann</t></si>", new String(bytes, UTF_8)))));
    return samples;
  }

  private static List<Sample> audienceFiles() {
    List<Sample> samples = new ArrayList<>();
    for (AudienceSource source : Audiences.REGISTRY.all()) {
      samples.addAll(dataFiles(scenarioOf(source), exampleFiles(source)));
    }
    samples.addAll(
        dataFiles(
            "audience: {type: network, file: edges.csv, size: 2}",
            Map.of("edges.csv", "from,to\n1,2\n2,3\n3,1\n4,1\n".getBytes(UTF_8))));
    return samples;
  }

  /** One sample for each data file of a scenario. */
  private static List<Sample> dataFiles(String scenario, Map<String, byte[]> files) {
    return new TreeMap<>(files)
        .entrySet().stream().map(file -> dataFile(scenario, files, file.getKey())).toList();
  }

  private static Sample dataFile(String scenario, Map<String, byte[]> files, String name) {
    return new Sample(
        name,
        files.get(name),
        List.of(),
        bytes -> {
          Map<String, byte[]> changed = new HashMap<>(files);
          changed.put(name, bytes);
          resolve(scenario.getBytes(UTF_8), changed);
        });
  }

  private static List<Sample> tracks() {
    Map<String, byte[]> files = SampleFiles.tracks();
    List<Sample> samples = new ArrayList<>(inspected(files));
    for (String name : new TreeMap<>(files).keySet()) {
      String scenario =
          "stepSeconds: 10\naudience: {type: table, file: plays.csv}\n"
              + (name.equals("plays.csv") ? "catalog: tracks.csv" : "catalog: " + name)
              + (name.equals("plays.csv") ? "" : "\nplaylist: " + name);
      samples.add(dataFile(scenario, files, name));
    }
    return samples;
  }

  private static List<Sample> logs() {
    Map<String, byte[]> files = SampleFiles.logs();
    List<Sample> samples = new ArrayList<>(inspected(files));
    new TreeMap<>(files)
        .forEach(
            (name, bytes) -> {
              String scenario = "stepSeconds: 60\naudience: {type: log, file: " + name + "}";
              samples.add(dataFile(scenario, files, name));
            });
    for (String time : List.of("1772434931.25", "2026-03-02 06:00:07,5 +0100")) {
      samples.add(Sample.of("times", "time\n" + (time + "\n").repeat(3), PostedPlans::readReplay));
    }
    return samples;
  }

  private static List<Sample> inspected(Map<String, byte[]> files) {
    return new TreeMap<>(files)
        .entrySet().stream()
            .map(
                file ->
                    new Sample(
                        file.getKey(),
                        file.getValue(),
                        List.of(),
                        bytes -> inspect(file.getKey(), bytes)))
            .toList();
  }

  private static void inspect(String name, byte[] bytes) {
    String problem =
        Inspector.inspect(
                Input.posted(name, bytes),
                name,
                List.of(),
                (document, listener) ->
                    new PostedScenario(document).resolve(null, MAX_DEMANDS, listener).get(0),
                LoadListener.SILENT)
            .problem();
    if (problem != null) {
      throw new BadInputException(problem);
    }
  }

  private static List<Sample> arrivals() {
    List<Sample> samples = new ArrayList<>();
    for (Extension utility : UtilityTypes.REGISTRY.all()) {
      // A YAML example becomes JSON when its words are quoted.
      String json = utility.example().replaceAll("[A-Za-z][\\w-]*", "\"$0\"");
      samples.add(
          Sample.of(
                  utility.name(),
                  "[{\"id\": \"d\", \"arrival\": 2, \"budget\": 3, \"utility\": " + json + "}]",
                  bytes ->
                      ArrivalParser.readAll(bytes, ExplicitReader.forStream(0)::demand)
                          .forEach(StoreReaders::requireStorable))
              .withFields(Stream.concat(TIMING.stream(), fieldsOf(utility).stream()).toList()));
    }
    samples.add(
        Sample.of(
                "item",
                ITEM,
                bytes ->
                    StoreReaders.requireStorable(
                        ExplicitReader.forStream(0)
                            .item(ArrivalParser.lineReader().apply(1L, bytes))))
            .withFields(TIMING));
    for (String stream : List.of(ITEM + "\n" + ITEM + "\n", SampleFiles.ITEM_TABLE)) {
      samples.add(Sample.of("stream of items", stream, Samples::readStream).withFields(TIMING));
    }
    return samples;
  }

  private static void readStream(byte[] bytes) throws IOException {
    byte[] scenario = "{\"pool\": 3, \"items\": [], \"demands\": []}".getBytes(UTF_8);
    draw(
        ScenarioFile.read("s.json", new ByteArrayInputStream(scenario), LoadListener.SILENT)
            .followedBy(
                ItemFeed.of("items", new ByteArrayInputStream(bytes), false, LoadListener.SILENT))
            .resolve());
  }

  private static List<Sample> plans() {
    List<Sample> samples = new ArrayList<>();
    List<String> fields =
        List.of("rate", "duration", "at", "for", "every", "period", "swing", "poisson", "size");
    samples.add(Sample.of("plan", SampleFiles.PLAN, PostedPlans::read).withFields(fields));
    samples.add(Sample.of("experiment", SampleFiles.EXPERIMENT, PostedExperiments::read));
    for (String text : List.of("p99.9<100ms", "errors<=0.5%", "rate > 9,000.5k/min")) {
      samples.add(Sample.of("threshold", text, PostedPlans::readThreshold));
    }
    return samples;
  }

  private static List<Sample> urls() {
    return Stream.of(
            "jdbc:postgresql://db.invalid:5432/setlist?user=ann&sslmode=require&connectTimeout=5",
            "jdbc:postgresql://[::1]:5432,db.invalid:5433/setlist?user=ann",
            "jdbc:postgresql:setlist?user=a%20b")
        .map(url -> Sample.of("URL", url, bytes -> StoreReaders.readUrl(new String(bytes, UTF_8))))
        .toList();
  }

  private static void resolve(byte[] scenario, Map<String, byte[]> files) throws IOException {
    boolean isJson = scenario.length > 0 && scenario[0] == '{';
    PostedScenario posted =
        new PostedScenario(
            scenario, isJson ? PostedScenario.Form.JSON : PostedScenario.Form.YAML, List.of());
    DataFiles only = DataFiles.confinedTo(null, null).preferring(files);
    draw(posted.resolveWith(only, MAX_DEMANDS, LoadListener.SILENT).get(0));
  }

  /** Demands and items are drawn lazily, so some faults show only now. */
  private static void draw(Scenario scenario) throws IOException {
    List<Item> items = first(scenario.items());
    List<Demand> demands = first(scenario.demands());
    ExplicitWriter.write(scenario, items, demands, OutputStream.nullOutputStream());
  }

  private static <T> List<T> first(Iterable<T> all) {
    return StreamSupport.stream(all.spliterator(), false).limit(MAX_DRAWN).toList();
  }
}
