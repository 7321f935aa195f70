package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.ToldProposal;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The short form's {@code told} and {@code holdOut}, and the other draws of an audience. */
class ShortFormToldTest {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;

  /** A midnight. */
  private static final long EPOCH = 19_675L * DAY;

  private static final String TABLE = "audience: {type: table, file: plays.csv, told: %s}";
  private static final String LOG = "audience: {type: log, file: log.csv, %s}";

  private record Play(String user, String item, long time, int length) {}

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  /** Each of 40 users likes six items that nobody else does, so an item tells whose it is. */
  @BeforeEach
  void writeTable() throws IOException {
    Files.writeString(
        folder.resolve("plays.csv"),
        IntStream.range(0, 240)
            .mapToObj(row -> "u" + row / 6 + ",u" + row / 6 + "-" + row % 6 + "," + (1 + row % 6))
            .collect(Collectors.joining("\n", "user,item,count\n", "\n")));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private ScenarioDocument document(String yaml, Object... values) throws IOException {
    return ScenarioDocument.open(
        Files.writeString(folder.resolve("s.yaml"), yaml.formatted(values)).toString());
  }

  private Scenario resolve(String yaml, Object... values) throws IOException {
    return document(yaml, values).resolve(null, LoadListener.SILENT.withNotesTo(notes::add));
  }

  private void writeLog(List<Play> plays) throws IOException {
    Files.writeString(
        folder.resolve("log.csv"),
        plays.stream()
            .map(p -> p.user() + "," + p.item() + "," + (EPOCH + p.time()) + "," + p.length())
            .collect(Collectors.joining("\n", "user,item,time,duration\n", "\n")));
  }

  /** Each day one user comes at 00:00 and another at 18:00. Both play an item named for the day. */
  private static List<Play> daily(int days) {
    List<Play> plays = new ArrayList<>();
    for (long day = 0; day < days; day++) {
      plays.add(new Play("early" + day, "d" + day, day * DAY, 600));
      plays.add(new Play("late" + day, "d" + day, day * DAY + 18 * HOUR, 600));
    }
    return plays;
  }

  private static List<Demand> list(Iterable<Demand> demands) {
    return StreamSupport.stream(demands.spliterator(), false).toList();
  }

  private static List<Demand> draw(Scenario scenario, int number) {
    List<Demand> demands = list(scenario.otherDraws().orElseThrow().apply(number));
    assertThat(demands).isSortedAccordingTo(Comparator.comparingLong(Demand::arrival));
    assertThat(demands).extracting(Demand::id).doesNotHaveDuplicates();
    assertThat(demands).allMatch(demand -> demand.told().isEmpty()).allSatisfy(scenario::check);
    return demands;
  }

  private static List<String> items(Utility utility) {
    return utility.namedItems().orElseThrow().stream().sorted().toList();
  }

  private static List<String> told(Demand demand) {
    return items(demand.told().orElseThrow());
  }

  private static List<String> truths(Iterable<Demand> demands) {
    return list(demands).stream()
        .map(d -> d.id() + " " + d.arrival() + "-" + d.end() + " " + items(d.utility()))
        .toList();
  }

  private static String export(Scenario scenario) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(scenario, out);
    return out.toString(StandardCharsets.UTF_8);
  }

  @Test
  void hidingChangesNoGeneratedPerson() throws IOException {
    String yaml = "audience: {type: tastes, size: 400, items: 200, likes: 8, told: %s}";
    Scenario plain = resolve(yaml, "everything");
    assertThat(plain.hidesTastes()).isFalse();
    assertThat(notes).isEmpty();

    Scenario hidden = resolve(yaml, "{likes: 3, recognised: 0.6, history: 50%, feedback: true}");
    assertThat(truths(hidden.demands())).isEqualTo(truths(plain.demands()));
    assertThat(hidden.hidesTastes() && hidden.feedback()).isTrue();
    List<Demand> known = list(hidden.demands()).stream().filter(d -> !told(d).isEmpty()).toList();
    assertThat(known.size()).isBetween(210, 270);
    assertThat(known)
        .allSatisfy(d -> assertThat(told(d)).hasSize(3).isSubsetOf(items(d.utility())));
    assertThat(hidden.history().stream().map(ids -> items(new Likes(ids))))
        .hasSize(200)
        .doesNotContainAnyElementsOf(
            list(plain.demands()).stream().map(d -> items(d.utility())).toList());
    assertThat(notes)
        .containsExactly(
            "policies are told up to 3 likes of the 60% of people who are recognised, the likes of"
                + " 200 earlier people, and who gained from each pick");
    assertThat(list(resolve(yaml, "nothing").demands())).allMatch(d -> told(d).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "audience: {type: table, file: plays.csv, utility: chances, told: %s}",
        "{catalog: tracks.txt, audience: {type: table, file: plays.csv, told: %s}}",
        "{catalog: tracks.txt, audience: {type: tastes, size: 30, likes: 3, told: %s}}"
      })
  void whatIsToldHasTheUtilityAndIdsOfTheTruthAndIsExported(String yaml) throws IOException {
    Files.write(
        folder.resolve("tracks.txt"),
        IntStream.range(0, 120).mapToObj(n -> "u" + n / 3 + "-" + n % 3).toList());
    Scenario scenario = resolve(yaml, "{likes: 2, history: 10}");

    for (Demand demand : scenario.demands()) {
      assertThat(demand.told().orElseThrow()).hasSameClassAs(demand.utility());
      assertThat(told(demand)).hasSize(2).isSubsetOf(items(demand.utility()));
    }
    assertThat(scenario.history().stream().flatMap(List::stream))
        .isNotEmpty()
        .allMatch(id -> scenario.catalog().indexOf(id) >= 0);
    assertThat(draw(scenario, 0).get(0).utility())
        .hasSameClassAs(scenario.arrivals().next().utility());
    String explicit = export(scenario);
    assertThat(
            export(
                ScenarioFile.open(Files.writeString(folder.resolve("e.json"), explicit).toString())
                    .resolve()))
        .isEqualTo(explicit);
  }

  @Test
  void aFewTargetsAreToldOfDemandsThatCoverTopics() throws IOException {
    for (Demand demand :
        resolve("audience: {type: topics, size: 9, items: 5, told: {likes: 2}}").demands()) {
      assertThat(((Coverage) demand.told().orElseThrow()).targets())
          .hasSize(2)
          .isSubsetOf(((Coverage) demand.utility()).targets());
    }
  }

  @Test
  void aTablesHistoryIsTakenOutByLotAndIsAllThatOtherDrawsLike() throws IOException {
    Scenario scenario = resolve(TABLE, "{history: 25%}");
    List<List<String>> scored =
        list(scenario.demands()).stream().map(d -> items(d.utility())).toList();

    assertThat(scenario.hidesTastes()).isFalse();
    assertThat(scenario.demandCount()).isEqualTo(30);
    assertThat(Stream.concat(scored.stream(), scenario.history().stream()))
        .hasSize(40)
        .doesNotHaveDuplicates();
    assertThat(draw(scenario, 3).stream().map(d -> items(d.utility())))
        .hasSize(30)
        .hasSameElementsAs(scenario.history());
    Scenario other = resolve("seed: 2\n" + TABLE, "{history: 25%}");
    assertThat(Set.copyOf(other.history())).isNotEqualTo(Set.copyOf(scenario.history()));
    assertThat(other.catalog().items().stream().map(Item::id))
        .as("the catalog's order does not depend on who is scored, or in what order")
        .containsExactlyElementsOf(scenario.catalog().items().stream().map(Item::id).toList());
  }

  @Test
  void aListedHistoryIsAllThatOtherDrawsLike() throws IOException {
    Scenario scenario = resolve("history: [[u1-1, unknown]]\n" + TABLE, "everything");
    assertThat(draw(scenario, 0)).hasSize(40).allMatch(d -> d.utility().equals(Likes.of("u1-1")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"everything", "nothing", "{likes: 2, recognised: 50%}"})
  void withNoHistoryOtherDrawsHaveWhatIsToldOfATablesUsers(String told) throws IOException {
    Scenario scenario = resolve(TABLE, told);
    List<Demand> own = list(scenario.withoutTruth().demands());
    List<Demand> others = draw(scenario, 0);

    assertThat(others.stream().map(d -> d.id() + items(d.utility())))
        .containsExactlyInAnyOrderElementsOf(
            own.stream().map(d -> d.id() + items(d.utility())).toList());
    assertThat(others.stream().map(Demand::id).toList())
        .isNotEqualTo(own.stream().map(Demand::id).toList());
    assertThat(truths(others)).doesNotContainAnyElementsOf(truths(own));
    assertThat(truths(draw(scenario, 0)))
        .isEqualTo(truths(others))
        .isNotEqualTo(truths(draw(scenario, 1)));
  }

  @ParameterizedTest
  @CsvSource({"300, 300", "endless, 10000"})
  void generatedDrawsAreNewPeopleWithTheSameFavourites(String size, int drawn) throws IOException {
    Scenario scenario =
        resolve("audience: {type: tastes, size: %s, items: 500, likes: 10, told: nothing}", size);
    List<Demand> own =
        StreamSupport.stream(scenario.demands().spliterator(), false).limit(300).toList();
    List<Demand> others = draw(scenario, 0);

    assertThat(others).hasSize(drawn);
    assertThat(others.stream().limit(300).map(d -> items(d.utility())))
        .doesNotContainAnyElementsOf(own.stream().map(d -> items(d.utility())).toList());
    assertThat(favourite(others)).isEqualTo(favourite(own));
  }

  private static String favourite(List<Demand> demands) {
    Map<String, Integer> counts = new HashMap<>();
    demands.forEach(d -> items(d.utility()).forEach(id -> counts.merge(id, 1, Integer::sum)));
    return counts.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
  }

  /** The reference reads the two parts as logs of their own. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aHoldOutScoresTheLastPartAndTellsTheEarlierOne(int seed) throws IOException {
    Random random = new Random(seed);
    List<Play> plays = new ArrayList<>();
    for (int row = 0; row < 60; row++) {
      plays.add(
          new Play(
              "u" + random.nextInt(15),
              "i" + random.nextInt(30),
              600L * random.nextInt(20),
              random.nextInt(2000)));
    }
    long cut = plays.stream().mapToLong(Play::time).max().orElseThrow() - HOUR;
    Map<String, Set<String>> before = new TreeMap<>();
    plays.stream()
        .filter(play -> play.time() <= cut)
        .forEach(p -> before.computeIfAbsent(p.user(), user -> new TreeSet<>()).add(p.item()));
    writeLog(plays.stream().filter(play -> play.time() > cut).toList());
    Scenario lastPart = resolve(LOG, "gap: 30m");

    writeLog(plays);
    Scenario scenario = resolve(LOG, "holdOut: 1h");

    assertThat(truths(scenario.demands())).isEqualTo(truths(lastPart.demands()));
    assertThat(scenario.clock().orElseThrow().start())
        .isEqualTo(lastPart.clock().orElseThrow().start());
    assertThat(scenario.history()).isEqualTo(before.values().stream().map(List::copyOf).toList());
    for (Demand visit : scenario.demands()) {
      assertThat(told(visit))
          .hasSameElementsAs(before.getOrDefault(visit.id().replaceAll("#.*", ""), Set.of()));
      scenario.check(visit);
    }
    assertThat(scenario.hidesTastes()).isTrue();
    assertThat(lastPart.otherDraws()).isEmpty();
  }

  @Test
  void aPersonIsRecognisedAlikeOnEachVisitAndIsWhollyHistoryOrNot() throws IOException {
    writeLog(
        IntStream.range(0, 200)
            .mapToObj(n -> new Play("u" + n % 40, "u" + n % 40 + "-" + n, (long) n * HOUR, 0))
            .toList());
    Scenario scenario = resolve(LOG, "told: {likes: 2, recognised: 0.5, history: 10}");
    Map<String, Set<List<String>>> byUser =
        list(scenario.demands()).stream()
            .collect(
                Collectors.groupingBy(
                    visit -> visit.id().replaceAll("#.*", ""),
                    Collectors.mapping(ShortFormToldTest::told, Collectors.toSet())));

    assertThat(scenario.demandCount()).isEqualTo(150);
    assertThat(byUser.values()).hasSize(30).allMatch(told -> told.size() == 1);
    assertThat(byUser.values().stream().map(told -> told.iterator().next().size()))
        .containsOnly(0, 2);
    assertThat(scenario.history().stream().map(ids -> ids.get(0).replaceAll("-.*", "")))
        .doesNotContainAnyElementsOf(byUser.keySet());
  }

  @ParameterizedTest
  @CsvSource({
    // Days in the log, the hold-out, and the day with which each draw starts.
    "21, 7d, 7 0 7",
    "4, 1d, 2 1 0 2",
    "24, 10d, 0 0",
    "20, 10d, 0 0",
    "7, 2d, 3 1 3",
    "10, 7d, 0 0"
  })
  void otherDrawsOfALogAreEarlierStretchesAtTheSameTimesOfDay(
      int days, String holdOut, String firstDays) throws IOException {
    writeLog(daily(days));
    Scenario scenario = resolve(LOG, "holdOut: " + holdOut);
    List<Long> arrivals = list(scenario.demands()).stream().map(Demand::arrival).toList();

    int number = 0;
    for (String day : firstDays.split(" ", -1)) {
      List<Demand> visits = draw(scenario, number++);
      assertThat(visits.stream().map(Demand::arrival)).containsExactlyElementsOf(arrivals);
      assertThat(visits.get(0).id()).isEqualTo("early" + day + "#1");
      assertThat(visits.get(0).utility()).isEqualTo(Likes.of("d" + day));
    }
  }

  @Test
  void nothingOfTheHeldOutDaysReachesTheHistoryTheOtherDrawsOrTheCatalogsOrder()
      throws IOException {
    List<List<Object>> seen = new ArrayList<>();
    for (int seed = 0; seed < 2; seed++) {
      Random random = new Random(seed);
      List<Play> plays = daily(4);
      for (int row = 0; row < 30; row++) {
        long time = 3L * DAY + random.nextInt(18 * HOUR);
        plays.add(new Play("early" + random.nextInt(3), "new" + (row + 5 * seed) % 30, time, 900));
      }
      writeLog(plays);
      Scenario scenario = resolve(LOG, "holdOut: 1d");
      seen.add(
          List.of(
              truths(scenario.demands()),
              scenario.history(),
              scenario.catalog().items().stream().map(Item::id).toList(),
              IntStream.range(0, 4).mapToObj(n -> truths(draw(scenario, n))).toList()));
    }
    assertThat(seen.get(0).get(0)).isNotEqualTo(seen.get(1).get(0));
    assertThat(seen.get(0).subList(1, 4)).isEqualTo(seen.get(1).subList(1, 4));
  }

  @Test
  void aLogWithBorrowedTastesLendsOtherDrawsOnlyThoseThatAreKnown() throws IOException {
    writeLog(
        IntStream.range(0, 120).mapToObj(n -> new Play("u" + n % 40, "", 2400L * n, 0)).toList());
    String fields = "holdOut: 1d, tastes: {type: table, file: plays.csv}, told: ";

    Scenario withHistory = resolve(LOG, fields + "{likes: 1, history: 5}");
    assertThat(draw(withHistory, 0).stream().map(d -> items(d.utility())))
        .hasSameElementsAs(withHistory.history());
    assertThat(draw(resolve(LOG, fields + "{likes: 1}"), 0))
        .isNotEmpty()
        .allMatch(d -> items(d.utility()).size() == 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: table, file: plays.csv, told: some | told: must be everything, nothing, or fields
          type: table, file: plays.csv, told: {like: 3} | told.like: unknown field
          type: table, file: plays.csv, told: {likes: -1} | told.likes: must be all, none or a whole
          type: table, file: plays.csv, told: {recognised: 60} | told.recognised: must be
          type: table, file: plays.csv, told: {history: 120%} | told.history: must be from 0% to 100%
          type: table, file: plays.csv, told: {history: 0.5} | told.history: must be a number of people
          type: table, file: plays.csv, told: {history: 40} | told.history: leaves nobody to score
          type: table, file: plays.csv, holdOut: 7d | it is for an audience of type log
          type: tastes, size: endless, told: {history: 5%} | told.history: an endless audience has no
          type: topics, size: 3, told: {history: 5} | told.history: needs an audience whose demands like
          type: tastes, size: 3, told: nothing}, model: item-arriving, details: { | told: is for function
          type: tastes, size: 3, told: {feedback: true}}, feedback: true, details: { | also given at the
          type: log, file: log.csv, holdOut: 3d | holdOut: 3d leaves nothing before it
          type: log, file: log.csv, holdOut: 0s | holdOut: must be above 0
          type: log, file: log.csv, holdOut: 1w | holdOut: must be a length of time such as 7d
          type: log, file: log.csv, holdOut: 1d, told: {history: 1} | history: cannot go with holdOut
          """)
  void aFaultIsNamedAtItsField(String fields, String message) throws IOException {
    writeLog(daily(3));
    assertThatThrownBy(() -> resolve("{audience: {%s}}", fields))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "40 | 14 | {audience.holdOut=7d}",
        "40 | 13 | {audience.holdOut=1d}",
        "40 | 1 | {audience.told={likes: 3, history: 50%}}",
        "5 | 1 | none"
      })
  void theProposalForALogDependsOnItsLength(int users, int days, String settings)
      throws IOException {
    writeLog(
        IntStream.range(0, days * 48)
            .mapToObj(n -> new Play("u" + n % users, "i" + n % 7, 1800L * n, 0))
            .toList());
    ScenarioDocument plain = document(LOG, "gap: 30m");
    var proposal = ToldProposal.of(plain, plain.resolve(null, LoadListener.SILENT));

    assertThat(proposal.map(found -> found.settings().toString()).orElse("none"))
        .isEqualTo(settings);
    proposal.ifPresent(
        found -> {
          ScenarioDocument hiding = found.applyTo(plain);
          Scenario scenario = hiding.resolve(null, LoadListener.SILENT);
          assertThat(scenario.hidesTastes()).isTrue();
          assertThat(ToldProposal.of(hiding, scenario)).isEmpty();
        });
  }

  @Test
  void theProposalForABareTableMakesHalfOfItHistory() {
    ScenarioDocument bare = ScenarioDocument.open(folder.resolve("plays.csv").toString());
    Scenario scenario =
        ToldProposal.of(bare, bare.resolve(null, LoadListener.SILENT))
            .orElseThrow()
            .applyTo(bare)
            .resolve(null, LoadListener.SILENT);

    assertThat(scenario.history()).hasSize(20);
    assertThat(list(scenario.demands())).hasSize(20).allMatch(d -> told(d).size() == 3);
  }
}
