package dev.setlist.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests open-loop pacing with a fake clock, and the search for the highest rate. */
class PacerTest {
  private static final long MILLI = Stage.NANOS_PER_MILLI;

  private final ArrivalCounts counts = new ArrivalCounts(Duration.ofSeconds(10));
  private final FakeServer time = new FakeServer();
  private Pacer pacer;

  /** Replies immediately, except that it stalls from second 4 until {@code stallEnd}. */
  private final class FakeServer implements Pacer.Time {
    final List<Pacer.Batch> held = new ArrayList<>();
    long now;
    long stallEnd;
    long nanosPerReading;
    Runnable atEightSeconds;

    @Override
    public long now() {
      now += nanosPerReading;
      return now;
    }

    @Override
    public void sleep(long nanos) {
      now += nanos;
      reply();
      if (now >= 8000 * MILLI && atEightSeconds != null) {
        atEightSeconds.run();
        atEightSeconds = null;
      }
    }

    @Override
    public boolean acquire(Semaphore connections, long nanos) {
      sleep(MILLI);
      return connections.tryAcquire();
    }

    void reply() {
      if (now < 4000 * MILLI || now >= stallEnd) {
        for (Pacer.Batch batch : held) {
          counts.record(batch.planned(), ArrivalCounts.Outcome.ACCEPTED, now, null);
          pacer.release();
        }
        held.clear();
      }
    }
  }

  /** Sends 1,000 arrivals per second for 10 seconds, over 4 connections. */
  private Totals send(int batch, int timeoutSeconds, Runnable afterEach) {
    Schedule schedule = new Schedule(List.of(Stage.constant(1000, 10_000)), 1);
    pacer =
        new Pacer(
            schedule,
            counts,
            time,
            new Plan.Requests(batch, 4, Duration.ofSeconds(timeoutSeconds)));
    for (Optional<Pacer.Batch> next = pacer.next(); next.isPresent(); next = pacer.next()) {
      assertThat(next.get().planned()).hasSizeBetween(1, batch);
      assertThat(next.get().planned()[next.get().planned().length - 1])
          .isLessThanOrEqualTo(time.now);
      time.held.add(next.get());
      time.reply();
      afterEach.run();
    }
    return counts.totals(10_000 * MILLI, true);
  }

  @Test
  void aGeneratorThatIsAWholeTimeoutBehindGoesOnSending() {
    time.now = 3000 * MILLI;
    // Another arrival expires whenever the pacer looks at the clock.
    time.nanosPerReading = MILLI;
    Totals totals = send(100, 1, () -> {});
    assertThat(totals.planned()).isEqualTo(10_000);
    assertThat(totals.accepted()).isCloseTo(8000, within(10L));
  }

  @Test
  void whatIsDueDuringAStallCountsAsPlannedAtOnceAndOnlyOnce() {
    Backlog backlog = new Backlog(new Schedule(List.of(Stage.constant(1000, 10_000)), 1), counts);
    List<Totals> during = new ArrayList<>();
    time.stallEnd = 9000 * MILLI;
    time.atEightSeconds =
        () -> {
          pacer.behindUntil(time.now).ifPresent(backlog::countUntil);
          during.add(counts.totals(time.now, false));
        };
    assertThat(send(1, 10, () -> {}).planned()).isEqualTo(10_000);
    assertThat(during.get(0).planned()).isCloseTo(8000, within(2L));
    assertThat(during.get(0).errorRate()).isCloseTo(0.5, within(0.001));
    assertThat(counts.periods(10_000 * MILLI))
        .extracting(ArrivalCounts.Period::offered)
        .containsOnly(1000.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void aStallAddsLatencyToEveryArrivalDueDuringIt(int batch) {
    time.stallEnd = 6000 * MILLI;
    Totals totals = send(batch, 10, () -> {});
    assertThat(totals.accepted()).isEqualTo(10_000).isEqualTo(totals.planned());
    // A fifth of the arrivals waited, evenly from 0 to 2 s.
    assertThat(totals.percentileMillis(75)).isLessThan(6);
    assertThat(totals.percentileMillis(90)).isCloseTo(1000, within(10.0));
    assertThat(totals.percentileMillis(99)).isCloseTo(1900, within(10.0));
    List<ArrivalCounts.Period> seconds = counts.periods(10_000 * MILLI);
    assertThat(seconds).extracting(ArrivalCounts.Period::offered).containsOnly(1000.0);
    assertThat(seconds.get(5).accepted()).isZero();
    assertThat(seconds.get(5).p50()).isCloseTo(500, within(10.0));
    assertThat(pacer.lateness().byGenerator()).isZero();
    assertThat(pacer.lateness().byConnections()).isGreaterThan(1900);
  }

  @Test
  void droppedArrivalsCountInThePercentiles() {
    time.stallEnd = 7000 * MILLI;
    Totals totals = send(1, 1, () -> {});
    assertThat(totals.planned()).isEqualTo(10_000);
    assertThat(totals.unsent()).isCloseTo(2000, within(10L));
    assertThat(totals.percentileMillis(85)).isCloseTo(1000, within(10.0));
  }

  @Test
  void latenessIsAttributedToASlowGenerator() {
    Totals totals = send(1, 60, () -> time.now += 2 * MILLI);
    assertThat(totals.percentileMillis(100)).isCloseTo(10_000, within(20.0));
    assertThat(pacer.lateness().byGenerator()).isGreaterThan(9900);
    assertThat(pacer.lateness().byConnections()).isZero();
  }

  @Test
  void stopIgnoresFutureArrivalsAndAbandonCountsThemAsUnsent() {
    Totals totals =
        send(
            1,
            10,
            () -> {
              if (time.now > 2999 * MILLI) {
                pacer.stop();
              }
            });
    assertThat(totals.planned()).isEqualTo(3000);
    pacer.abandon("gone");
    assertThat(pacer.next()).isEmpty();
    assertThat(counts.totals(0, true).unsent()).isEqualTo(7000);
    assertThat(counts.failures())
        .containsExactly(new ArrivalCounts.Failure("unsent", "gone", 7000));
  }

  @Test
  void stopStillSendsAPartlyFilledBatch() {
    pacer =
        new Pacer(
            new Schedule(List.of(Stage.constant(1000, 10_000)), 1),
            counts,
            time,
            new Plan.Requests(500, 1, Duration.ofSeconds(10)));
    time.now = 3 * MILLI;
    pacer.stop();
    assertThat(pacer.next().orElseThrow().planned()).isNotEmpty();
    assertThat(pacer.next()).isEmpty();
    assertThat(counts.totals(0, true).unsent()).isZero();
  }

  @Property(tries = 200, seed = "3")
  void aSearchEndsJustBelowTheCapacityDespiteOneSpuriousFailure(@ForAll long seed) {
    Random random = new Random(seed);
    double capacity = Math.exp(random.nextDouble(-5, 7));
    int spuriousFailure = random.nextInt(10);
    RateSearch search = new RateSearch(1e-3, 1e4);
    double best = 0;
    for (OptionalDouble next = search.next(); next.isPresent(); next = search.next()) {
      double factor = next.getAsDouble();
      boolean passes = spuriousFailure-- != 0 && factor <= capacity;
      best = passes ? factor : best;
      search.record(factor, passes, factor > 1.5 * capacity);
    }
    assertThat(best).isBetween(capacity / 1.05, capacity);
  }

  @Test
  void aSearchRetriesARateThatFailedOnAColdServer() {
    RateSearch search = new RateSearch(1e-3, 1e4);
    double best = 0;
    for (int trial = 0; search.next().isPresent(); trial++) {
      double factor = search.next().orElseThrow();
      boolean passes = factor <= (trial == 0 ? 0.6 : 3);
      best = passes ? factor : best;
      search.record(factor, passes, true);
    }
    assertThat(best).isBetween(3 / 1.05, 3.0);
  }

  @Test
  void aRateOfZeroCanBeRaisedAgain() {
    Totals totals =
        send(
            1,
            10,
            () -> {
              if (counts.totals(0, true).accepted() == 1000) {
                pacer.change(new Schedule.Change(1000 * MILLI, Stage.constant(0, 9000)));
                time.atEightSeconds =
                    () -> pacer.change(new Schedule.Change(time.now, Stage.constant(50, 2000)));
              }
            });

    assertThat(totals.accepted()).isEqualTo(1100);
  }

  @Test
  void everyFailureIsCountedUnderACause() {
    counts.recordCount(3, ArrivalCounts.Outcome.REJECTED, "HTTP 429, waited 251 ms");
    counts.recordCount(400, ArrivalCounts.Outcome.REJECTED, "HTTP 429, waited 1,200 ms");
    counts.recordCount(200, ArrivalCounts.Outcome.FAILED, "HTTP 500, no");
    counts.recordCount(100, ArrivalCounts.Outcome.FAILED, "HTTP 503, no");
    IntStream.range(1, 50)
        .forEach(i -> counts.recordCount(1, ArrivalCounts.Outcome.TIMED_OUT, "x".repeat(i)));

    assertThat(counts.failures())
        .startsWith(
            new ArrivalCounts.Failure("rejected", "HTTP 429, waited 251 ms", 403),
            new ArrivalCounts.Failure("failed", "HTTP 500, no", 200),
            new ArrivalCounts.Failure("failed", "HTTP 503, no", 100),
            new ArrivalCounts.Failure("failed", "other causes", 32));
    assertThat(counts.failures().stream().mapToLong(ArrivalCounts.Failure::arrivals).sum())
        .isEqualTo(counts.totals(0, true).planned());
  }
}
