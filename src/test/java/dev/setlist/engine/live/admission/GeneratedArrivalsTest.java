package dev.setlist.engine.live.admission;

import static dev.setlist.engine.live.Fixtures.LIMITS;
import static dev.setlist.engine.live.Fixtures.abc;
import static dev.setlist.engine.live.Fixtures.likes;
import static dev.setlist.engine.live.Fixtures.onePerStep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.model.Demand;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeneratedArrivalsTest {
  private static DemandRegistry registry(LiveLimits limits) {
    return new DemandRegistry(abc().build(), limits, 1, false);
  }

  private static List<Long> arrivals(List<Demand> demands) {
    return demands.stream().map(Demand::arrival).toList();
  }

  @Test
  void drawsWhatIsDueAndSkipsIdsThatAreTaken() {
    DemandRegistry registry = registry(LIMITS);
    registry.add(likes("g1", 1, "a"));
    GeneratedArrivals generated = new GeneratedArrivals(onePerStep(5), 1, null);
    assertThat(generated.draw(0, 3, registry, () -> {}))
        .extracting(Demand::id)
        .containsExactly("g0", "g2");
    assertThat(generated.draw(2, 9, registry, () -> {})).isEmpty();
    assertThat(arrivals(generated.draw(3, 9, registry, () -> {}))).containsExactly(3L, 4L);
    assertThat(generated.hasMore()).isFalse();
  }

  @Test
  void aLargeDrawIsCutBetweenStepsOnly() {
    List<Demand> audience =
        IntStream.range(0, 3000)
            .mapToObj(n -> likes("g" + n, 1, "a").arrivingAt(n / 1000))
            .toList();
    GeneratedArrivals generated = new GeneratedArrivals(audience, 1, null);
    assertThat(generated.draw(0, 9, registry(LIMITS), () -> {})).hasSize(2000);
    assertThat(generated.drawnUpTo()).isEqualTo(2);
  }

  @Test
  void aSetRateReplacesTheArrivalStepsAndSurvivesARestore() {
    List<Demand> audience = onePerStep(2000);
    GeneratedArrivals generated = new GeneratedArrivals(audience, 1, null);
    generated.setRate(5, 0);
    // A Poisson count with mean 500 has a standard deviation of 22.
    assertThat(generated.draw(0, 100, registry(LIMITS), () -> {})).hasSizeBetween(420, 580);
    GeneratedArrivals restored = new GeneratedArrivals(audience, 1, generated.save());
    assertThat(arrivals(restored.draw(100, 150, registry(LIMITS), () -> {})))
        .isNotEmpty()
        .isEqualTo(arrivals(generated.draw(100, 150, registry(LIMITS), () -> {})));
    generated.setRate(0, 150);
    assertThat(generated.draw(150, 1_000_000, registry(LIMITS), () -> {})).isEmpty();
  }

  @Test
  void refusesMoreDemandsThanTheRunHolds() {
    GeneratedArrivals generated = new GeneratedArrivals(onePerStep(5), 1, null);
    DemandRegistry small = registry(new LiveLimits(2, 2, 2, 1L << 30, 1));
    assertThatThrownBy(() -> generated.draw(0, 5, small, () -> {}))
        .hasMessageContaining("arrival rate");
  }
}
