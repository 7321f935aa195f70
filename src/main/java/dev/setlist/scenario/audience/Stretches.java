package dev.setlist.scenario.audience;

import dev.setlist.scenario.table.Visits;
import dev.setlist.scenario.table.Visits.Visit;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The stretches of a log before its hold-out, each as long as the hold-out and moved onto it. They
 * are moved by whole weeks or days if the log is long enough, so that the times of day match.
 */
final class Stretches {
  private static final long DAY = 86_400_000_000L;
  private static final long WEEK = 7 * DAY;

  /** The log must reach back over this share of a stretch. Its first row is seldom on the hour. */
  private static final double LEAST_COVERED = 0.9;

  private final Visits visits;
  private final long length;
  private final long earliest;

  /** How far back each stretch that has visits lies, latest first. */
  private final long[] shifts;

  /**
   * @param length of the hold-out in microseconds. Some visit is before it.
   */
  Stretches(Visits visits, long length) {
    this.visits = visits;
    this.length = length;
    earliest = visits.earlier().findFirst().orElseThrow().first();
    shifts =
        LongStream.of(length >= WEEK ? WEEK : DAY, DAY, 1)
            .mapToObj(unit -> shiftsBy(roundUp(length, unit)))
            .filter(found -> found.length > 0)
            .findFirst()
            .orElse(new long[0]);
  }

  private long[] shiftsBy(long period) {
    return visits
        .earlier()
        .filter(visit -> isInside(visit, roundUp(-visit.first(), period)))
        .mapToLong(visit -> roundUp(-visit.first(), period))
        .distinct()
        .filter(shift -> (double) (earliest + shift) <= (1 - LEAST_COVERED) * (double) length)
        .sorted()
        .toArray();
  }

  private boolean isInside(Visit visit, long shift) {
    return visit.first() + shift >= 0 && visit.first() + shift <= visits.latestStart();
  }

  private static long roundUp(long value, long unit) {
    return -Math.floorDiv(-value, unit) * unit;
  }

  /** The visits of one stretch, in order. The numbers go round when the stretches run out. */
  Stream<Visit> visits(int number) {
    return shifts.length == 0 ? repeated() : movedBy(shifts[Math.floorMod(number, shifts.length)]);
  }

  /** Where there is no whole stretch, the earlier part is repeated until it fills one. */
  private Stream<Visit> repeated() {
    long period = length > DAY ? roundUp(-earliest, DAY) : Math.max(-earliest, length / 24);
    long copies = visits.latestStart() / period + 1;
    int most = visits.earlier().mapToInt(Visit::number).max().orElseThrow();
    return LongStream.range(0, copies)
        .boxed()
        .flatMap(
            copy ->
                movedBy((copy + 1) * period)
                    .map(
                        visit ->
                            new Visit(
                                visit.user(),
                                (int) (copy * most + visit.number()),
                                visit.first(),
                                visit.last())));
  }

  private Stream<Visit> movedBy(long shift) {
    return visits
        .earlier()
        .filter(visit -> isInside(visit, shift))
        .map(
            visit ->
                new Visit(
                    visit.user(), visit.number(), visit.first() + shift, visit.last() + shift));
  }
}
