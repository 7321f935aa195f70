package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.Engine;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.Sweep.Audience;
import dev.setlist.policy.online.Sweep.Setting;
import dev.setlist.policy.online.ToldSweep.Knowledge;
import dev.setlist.utility.Likes;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LearnerTest {
  private static final Engine ENGINE = Engine.start();

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  private static Scenario.Builder items(String... ids) {
    return Scenario.builder(Model.FUNCTION_ARRIVING)
        .policy("learn")
        .items(Stream.of(ids).map(Item::of).toList());
  }

  private static List<String> picks(Scenario.Builder scenario) {
    return ENGINE.run(scenario.build()).sequence().stream().map(Item::id).toList();
  }

  /** Rock fans outnumber jazz fans, and all of them like the first item of their kind. */
  private static Scenario.Builder twoKinds() {
    return items("jazz1", "jazz2", "jazz3", "rock1", "rock2", "rock3")
        .history(
            Stream.concat(
                    Collections.nCopies(30, List.of("rock1", "rock2", "rock3")).stream(),
                    Collections.nCopies(20, List.of("jazz1", "jazz2", "jazz3")).stream())
                .toList());
  }

  @Test
  void oneToldLikeBringsTheLikesOfSimilarPeople() {
    Demand fan = Demand.of("fan", 3, Likes.of("jazz1", "jazz2", "jazz3"));

    assertThat(picks(twoKinds().demand(fan.withTold(Likes.of("jazz2")))))
        .containsExactlyInAnyOrder("jazz1", "jazz2", "jazz3");
    assertThat(picks(twoKinds().demand(fan.withTold(Likes.of()))))
        .containsExactlyInAnyOrder("rock1", "rock2", "rock3");
  }

  @Test
  void feedbackShowsWhatKindOfPersonAStrangerIs() {
    Demand fan = Demand.of("fan", 4, Likes.of("jazz1", "jazz2", "jazz3")).withTold(Likes.of());

    assertThat(picks(twoKinds().feedback(true).demand(fan))).contains("jazz1", "jazz2", "jazz3");
  }

  @Test
  void withNothingToGoOnItPlaysWhatHasNotBeenHeard() {
    Demand stranger = Demand.of("d", 3, Likes.of("c")).withTold(Likes.of());

    assertThat(picks(items("a", "b", "c").demand(stranger)))
        .containsExactlyInAnyOrder("a", "b", "c");
  }

  @Test
  void aCrowdOfStrangersGetsWhatTheOthersAreToldToLike() {
    Scenario.Builder crowd = items("a", "b", "c", "d");
    IntStream.range(0, 2000)
        .mapToObj(n -> Demand.of("d" + n, 1, Likes.of("c")).arrivingAt(n / 1000))
        .forEach(
            demand ->
                crowd.demand(demand.withTold(demand.arrival() == 0 ? Likes.of("c") : Likes.of())));

    assertThat(picks(crowd)).containsExactly("c", "c");
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "NO_REPEATS", "POOL", "STATION"})
  void toldTheTruthItPicksAsPlanDoes(Setting setting) {
    Scenario scenario =
        ToldSweep.scenario(Knowledge.STRANGERS, Audience.CHANCES, setting, 80, 1).withTruthTold();

    assertThat(ENGINE.run(scenario.withPolicy("learn")).sequence())
        .isEqualTo(ENGINE.run(scenario.withPolicy("plan")).sequence());
  }

  @ParameterizedTest
  @CsvSource({
    "FEW_LIKES, PLAIN, 1.08",
    "FEW_LIKES, POOL, 1.08",
    "NO_HISTORY, PLAIN, 1.03",
    "STRANGERS, STATION, 1.08",
    "FEEDBACK, PLAIN, 1.08",
    "WRONG, PLAIN, 1.08",
    "WHOLE, PLAIN, 0.98"
  })
  void itLeadsTheBestOtherPolicy(Knowledge knowledge, Setting setting, double lead) {
    assertThat(
            ToldSweep.lead(ENGINE, ToldSweep.scenario(knowledge, Audience.STEADY, setting, 250, 1)))
        .isGreaterThan(lead);
  }

  @Test
  void itIsNoBaselineButPromisesNothingOnHiddenTastes() {
    Scenario scenario =
        items("a").demand(Demand.of("d", 1, Likes.of("a")).withTold(Likes.of())).build();

    assertThat(Policies.isBaseline(scenario)).isFalse();
    assertThat(ENGINE.run(scenario).guarantee())
        .isEqualTo("none when policies are not told the true tastes");
  }
}
