package dev.setlist.engine.live.admission;

import static dev.setlist.engine.live.Fixtures.abc;
import static dev.setlist.engine.live.Fixtures.likes;
import static dev.setlist.engine.live.Fixtures.untimed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.RunRequest.PostDemands;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The registry, and the {@link AdmissionCheck} that reads it. */
class DemandRegistryTest {
  private static final LiveLimits SMALL = new LiveLimits(3, 2, 10, 1L << 30, 10);

  private final Scenario scenario = abc().build();
  private final DemandRegistry registry = new DemandRegistry(scenario, SMALL, 1, true);

  private Admission check(List<Posted<Demand>> batch, String closed) {
    AdmissionCheck.Conditions run =
        new AdmissionCheck.Conditions(5, closed, SMALL.demands(), 0, bytes -> true);
    return new DemandCheck(run, scenario, registry)
        .admit(new PostDemands(batch, false), demand -> {});
  }

  private void add(String... ids) {
    Stream.of(ids).forEach(id -> registry.add(likes(id, 9, "a")));
  }

  @Test
  void aRetryIsRecognizedEvenInAClosedRunButOtherContentIsRefused() {
    add("x");
    assertThat(check(untimed(likes("x", 9, "a")), "closed")).isEqualTo(new Admission(0, 1, null));
    assertThat(check(untimed(likes("y", 9, "a")), "closed").refusal()).hasMessage("closed");
    assertThat(check(untimed(likes("x", 9, "b")), null).refusal()).hasMessageContaining("in use");
    assertThat(check(untimed(likes("y", 1, "a"), likes("y", 1, "a")), null))
        .isEqualTo(new Admission(1, 1, null));
    assertThat(registry.knows("y")).isFalse();
  }

  @Test
  void aBatchStopsAtAPastArrivalOrAtTheLimit() {
    Posted<Demand> late = new Posted<>(likes("late", 1, "a").arrivingAt(4), true);
    assertThat(check(List.of(late), null).refusal()).hasMessageContaining("step 4, has passed");
    add("x", "y");
    Admission admission = check(untimed(likes("v", 1, "a"), likes("w", 1, "a")), null);
    assertThat(admission.accepted()).isEqualTo(1);
    assertThat(admission.refusal()).hasMessageContaining("3 demands at once");
  }

  @Test
  void anOldDemandIsForgottenOnlyAfterItLeaves() {
    add("x", "y");
    assertThat(registry.all(0).orElseThrow()).extracting(Demand::id).containsExactly("x", "y");
    add("z");
    assertThat(registry.all(0)).isEmpty();
    assertThat(registry.knows("x")).isTrue();
    registry.markLeft("x");
    registry.markLeft("y");
    assertThat(registry.knows("x")).isFalse();
    assertThat(registry.knows("y")).isTrue();
  }

  @Test
  void aRestoredRegistryKnowsWhichDemandsWereDismissed() {
    add("x", "y", "z");
    assertThat(registry.dismiss("y", 4).leaves()).hasValue(4);
    DemandRegistry restored = new DemandRegistry(scenario, SMALL, 1, true);
    restored.restore(registry.save());
    assertThat(restored.save()).isEqualTo(registry.save());
    assertThat(restored.bytes()).isEqualTo(registry.bytes());
    assertThat(restored.dismiss("y", 6)).isNull();
    assertThat(restored.asAccepted("y").leaves()).isEmpty();
    assertThat(restored.dismiss("x", 6).leaves()).hasValue(6);
  }
}
