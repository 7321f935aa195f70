package dev.setlist.store;

import static dev.setlist.engine.live.Fixtures.posted;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunContext;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunRequest.DeleteItem;
import dev.setlist.engine.live.protocol.RunRequest.Dismiss;
import dev.setlist.engine.live.protocol.RunRequest.Finish;
import dev.setlist.engine.live.protocol.RunRequest.Next;
import dev.setlist.engine.live.protocol.RunRequest.PostDemands;
import dev.setlist.engine.live.protocol.RunRequest.PostItems;
import dev.setlist.engine.live.protocol.RunRequest.SetPace;
import dev.setlist.engine.live.protocol.RunRequest.SetPaused;
import dev.setlist.engine.live.protocol.RunRequest.Step;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Pins every name in the stored JSON. Old stores hold these names, so if a rename fails this test,
 * keep the stored name with {@code @JsonProperty} and leave stored-names.txt as it is.
 */
class StoredNamesTest {
  private static final Path NAMES = Path.of("src/test/resources/stored-names.txt");
  private static final LiveLimits LIMITS = new LiveLimits(10_000, 10_000, 10_000, 1L << 30, 100);
  private static final String TASTES =
      "'model': 'item-arriving', 'audience': {'type': 'tastes', 'size': 12, 'items': 40,"
          + " 'communities': 3, 'budget': {'type': 'uniform', 'max': 4}}";
  private static final String ITEMS =
      "[{'id': 'a', 'label': 'A', 'covers': ['t'], 'groups': {'g': 'x'}, 'vector': [1, 0]},"
          + " {'id': 'b', 'covers': ['u'], 'groups': {'g': 'y'}, 'vector': [0, 1]}, 'c']";
  private static final String DEMANDS =
      "[{'id': 'likes', 'arrival': 0, 'budget': 9, 'leaves': 8, 'weight': 2, 'utility': {'type':"
          + " 'likes', 'items': ['a', 'b', 'c']}}, {'id': 'scores', 'arrival': 0, 'budget': 9,"
          + " 'utility': {'type': 'scores', 'scores': {'a': 0.5}}}, {'id': 'coverage', 'arrival':"
          + " 1, 'budget': 1, 'utility': {'type': 'coverage', 'targets': ['t', 'u']}}, {'id':"
          + " 'diverse', 'arrival': 3, 'budget': 4, 'utility': {'type': 'diverse', 'query': [1, 1],"
          + " 'bases': [[0, 1]], 'tradeoff': 0.5}}]";

  private final Set<String> written = new ConcurrentSkipListSet<>();

  @Test
  void runsWriteExactlyTheListedNames() throws IOException {
    try (Engine engine = Engine.start()) {
      runPostedDemands(engine);
      runGeneratedDemands(engine);
      runPostedCatalog(engine, "'seed': 1");
      runPostedCatalog(engine, "'pool': 3, 'race': ['random']");
      runPostedItems(engine);
      stepAndFinish(
          start(engine, "'policy': 'hindsight', 'items': " + ITEMS + ", 'demands': " + DEMANDS));
      stepAndFinish(
          start(
              engine,
              "'race': ['shortlist', 'matching', 'buyback', 'local-ratio', 'random'], " + TASTES));
      stepAndFinish(
          start(
              engine,
              "'race': ['edge-greedy', 'local-search', 'offline-greedy', 'top'], " + TASTES));
    }
    // The copy makes it easy to add new names to the list.
    Files.write(Path.of("target", "stored-names.txt"), written);
    List<String> listed = Files.readAllLines(NAMES);
    assertThat(listed.stream().filter(name -> !written.contains(name)))
        .as("no longer written")
        .isEmpty();
    assertThat(written.stream().filter(name -> !listed.contains(name))).as("not listed").isEmpty();
  }

  private void runPostedDemands(Engine engine) {
    LiveRun run =
        start(
            engine,
            "'open': true, 'race': ['plan', 'random'], 'repeats': false, 'constraints': [{'type':"
                + " 'quota', 'by': 'g', 'max': 1, 'window': 2}], 'items': "
                + ITEMS);
    List<Demand> demands =
        ArrivalParser.readAll(json(DEMANDS), ExplicitReader.forStream(0)::demand);
    run.ask(
            new PostDemands(
                demands.stream().map(demand -> new Posted<>(demand, true)).toList(), true))
        .join();
    run.ask(new Step(1)).join();
    run.ask(new Dismiss("scores")).join();
    run.once(new RequestKey("k", "d"), () -> new Next(null), picks -> KeptReply.of(200, json("{}")))
        .join();
    run.ask(new SetPaused(true)).join();
    run.ask(new SetPaused(false)).join();
    stepAndFinish(run);
  }

  private void runPostedCatalog(Engine engine, String field) {
    LiveRun run =
        start(engine, "'open': true, 'constraints': [{'type': 'cooldown', 'steps': 2}], " + field);
    List<Item> items =
        new ArrayList<>(ArrivalParser.readAll(json(ITEMS), ExplicitReader.forStream(0)::item));
    items.add(Item.of("later").withDuration(2).availableFrom(3).availableUntil(9));
    items.add(Item.of("deleted").availableFrom(3));
    run.ask(new PostItems(items.stream().map(item -> new Posted<>(item, true)).toList(), true))
        .join();
    List<Demand> demands =
        ArrivalParser.readAll(json(DEMANDS), ExplicitReader.forStream(0)::demand);
    run.ask(
            new PostDemands(
                demands.stream().map(demand -> new Posted<>(demand, true)).toList(), true))
        .join();
    run.ask(new DeleteItem("deleted")).join();
    run.ask(new Step(1)).join();
    run.ask(new DeleteItem("a")).join();
    stepAndFinish(run);
  }

  private void runGeneratedDemands(Engine engine) {
    LiveRun run =
        start(
            engine,
            "'race': ['plan', 'learn', 'random', 'loop-top-3', 'playlist'], 'playlist': ['item-1'],"
                + " 'audience': {'type': 'tastes', 'size': 40, 'items': 20, 'stay': 3}");
    run.ask(new Step(2)).join();
    run.ask(new SetPace(null, 2.0)).join();
    stepAndFinish(run);
  }

  private void runPostedItems(Engine engine) {
    LiveRun run =
        start(
            engine,
            "'open': true, 'model': 'item-arriving', 'race': ['shortlist', 'local-ratio', 'random',"
                + " 'edge-greedy'], 'demands': [{'id': 'd', 'budget': 1, 'utility': {'type':"
                + " 'scores', 'scores': {'a': 1, 'b': 5}}}]");
    for (Item item : ArrivalParser.readAll(json(ITEMS), ExplicitReader.forStream(0)::item)) {
      run.ask(new PostItems(posted(List.of(item)), true)).join();
    }
    run.ask(new Finish()).join();
    run.stop();
  }

  private static void stepAndFinish(LiveRun run) {
    for (int step = 0; step < 5; step++) {
      run.ask(new Step(1)).join();
    }
    run.ask(new Finish()).join();
    run.stop();
  }

  /** Starts a run that takes a checkpoint after every change. */
  private LiveRun start(Engine engine, String fields) {
    PostedScenario posted =
        new PostedScenario(json("{" + fields + "}"), PostedScenario.Form.JSON, List.of());
    Journal journal =
        entries -> {
          entries.forEach(entry -> collect("", Codec.read(Codec.write(entry), JsonNode.class)));
          return CompletableFuture.completedFuture(true);
        };
    return new LiveRun(
        posted.resolve(null, 10_000, LoadListener.SILENT),
        Clock.MANUAL,
        posted.isOpen(),
        LIMITS,
        engine.launcher(),
        new RunContext(nanos -> {}, journal, List.of(), records -> 1, null));
  }

  /** Adds the path of every field. A field that holds a name, not data, adds its value too. */
  private void collect(String parent, JsonNode node) {
    if (node.isArray()) {
      node.forEach(element -> collect(parent + "[]", element));
    }
    // Demands and items have one form wherever they occur, so their fields are listed once.
    boolean isDemandOrItem =
        node.has("id") && !node.has("gains") && !parent.matches("Leaving|Deletion");
    String prefix = !isDemandOrItem ? parent : node.has("utility") ? "demand" : "item";
    node.forEachEntry(
        (field, value) -> {
          String path = prefix.isEmpty() ? field : prefix + "." + field;
          boolean holdsName = field.matches("state|type|event|kind");
          written.add(holdsName ? path + "=" + value.asText() : path);
          collect(path, value);
        });
  }

  @Test
  void smallEntriesHaveTheirReleasedJson() {
    expect(new Entry.OwnItems(3), "{'OwnItems':{'count':3}}");
    expect(new Entry.Leaving("d"), "{'Leaving':{'id':'d'}}");
    expect(new Entry.Rate(1.5), "{'Rate':{'perStep':1.5}}");
    expect(new Entry.Finish(), "{'Finish':{}}");
    expect(new Entry.Cue(), "{'Cue':{}}");
    expect(new Entry.Open(), "{'Open':{}}");
    expect(new Entry.Outside(), "{'Outside':{}}");
    expect(
        new Entry.Controls(Clock.MAX, true),
        "{'Controls':{'clock':{'stepsPerSecond':'Infinity'},'paused':true}}");
    expect(
        new Entry.Steps(4, 2, List.of(new int[] {0, 7})),
        "{'Steps':{'drawnFor':4,'count':2,'picks':[[0,7]]}}");
    expect(
        new Entry.Items(ArrivalParser.readAll(json("['a']"), ExplicitReader.forStream(0)::item)),
        "{'Items':{'items':['a']}}");
    String demands =
        "[{'id':'a','arrival':1,'budget':5,'leaves':3,'utility':{'type':'likes','items':['x']}},"
            + "{'id':'b','slots':[0,2],'utility':{'type':'likes','items':['x']}}]";
    expect(
        new Entry.Demands(
            ArrivalParser.readAll(json(demands), ExplicitReader.forStream(0)::demand)),
        "{'Demands':{'demands':" + demands + "}}");
  }

  @Test
  void runInputKeepsItsNames() {
    expect(
        new RunInput(
            5,
            PostedScenario.Form.YAML,
            json("a"),
            List.of("seed=2"),
            Map.of("big", 9L),
            Map.of("small", json("b"))),
        "{'createdMillis':5,'form':'YAML','scenario':'YQ==','settings':['seed=2'],"
            + "'checksums':{'big':9},'dataFiles':{'small':'Yg=='},'reading':2}");
  }

  @Test
  void enumsKeepTheirReleasedNames() {
    assertThat(Stream.of(Status.State.values()).map(StoredNamesTest::write))
        .contains("'RUNNING'", "'PAUSED'", "'FINISHED'", "'FAILED'");
    assertThat(Stream.of(PostedScenario.Form.values()).map(StoredNamesTest::write))
        .contains("'JSON'", "'YAML'", "'TABLE'");
  }

  /** Checks that the value is written as this text, and that the text reads back the same. */
  private static void expect(Object value, String text) {
    assertThat(write(value)).isEqualTo(text);
    Class<?> type = value instanceof Entry ? Entry.class : value.getClass();
    assertThat(write(Codec.read(json(text), type))).isEqualTo(text);
  }

  private static String write(Object value) {
    return new String(Codec.write(value), UTF_8).replace('"', '\'');
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
