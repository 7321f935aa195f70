package dev.setlist.scenario.audience;

import dev.setlist.constraint.TimeOfDay;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How busy each time of day is. The level changes linearly between the given times. Immutable. */
final class DayShape {
  private static final int DAY = TimeOfDay.DAY_SECONDS;
  private static final int COSINE_SPACING_SECONDS = 300;

  /** Seconds from midnight, rising from 0 to a whole day. */
  private final double[] times;

  private final double[] levels;

  /** The area under the levels, from midnight to each time. */
  private final double[] areas;

  private DayShape(NavigableMap<Integer, Double> points) {
    Map.Entry<Integer, Double> first = points.firstEntry();
    Map.Entry<Integer, Double> last = points.lastEntry();
    double shareOfNight = (double) (DAY - last.getKey()) / (DAY - last.getKey() + first.getKey());
    double atMidnight = last.getValue() + (first.getValue() - last.getValue()) * shareOfNight;
    points.putIfAbsent(0, atMidnight);
    points.put(DAY, atMidnight);
    times = points.keySet().stream().mapToDouble(time -> time).toArray();
    levels = points.values().stream().mapToDouble(level -> level).toArray();
    areas = new double[times.length];
    for (int i = 1; i < areas.length; i++) {
      areas[i] = areas[i - 1] + (times[i] - times[i - 1]) * (levels[i] + levels[i - 1]) / 2;
    }
  }

  /** Reads an object from times of day to levels. */
  static DayShape read(Node node) {
    NavigableMap<Integer, Double> points = new TreeMap<>();
    for (String time : node.fields().keySet()) {
      Node level = node.get(time);
      int second = level.locate(() -> TimeOfDay.secondOfDay(time)) % DAY;
      if (points.put(second, level.number(0, 1e12)) != null) {
        throw level.error("is a time of day that has a level already");
      }
    }
    if (points.values().stream().noneMatch(level -> level >= 1e-12)) {
      throw node.error("needs a time of day with a level above 0");
    }
    return new DayShape(points);
  }

  /** Quietest at midnight and busiest at noon. */
  static DayShape cosine(double swing) {
    NavigableMap<Integer, Double> points = new TreeMap<>();
    for (int second = 0; second < DAY; second += COSINE_SPACING_SECONDS) {
      points.put(second, 1 - swing * StrictMath.cos(2 * Math.PI * second / DAY));
    }
    return new DayShape(points);
  }

  /** The curve whose mean over a day is {@code rate} arrivals a step. */
  RateCurve curve(double rate, StepClock clock) {
    double length = clock.stepSeconds();
    int start = clock.startTimeOfDay().toSecondOfDay();
    ZoneRules zone = clock.timeZone().map(ZoneId::getRules).orElse(null);
    Instant origin = clock.startInstant().orElse(Instant.EPOCH);
    int firstOffset = zone == null ? 0 : zone.getOffset(origin).getTotalSeconds();
    double scale = rate * DAY / areas[areas.length - 1] / length;
    return step -> {
      double elapsed = (double) step * length;
      int shift =
          zone == null
              ? 0
              : zone.getOffset(origin.plusSeconds((long) elapsed)).getTotalSeconds() - firstOffset;
      double time = (start + elapsed + Math.floorMod(shift, DAY)) % DAY;
      return scale * Math.max(0, areaUpTo(time + length) - areaUpTo(time));
    };
  }

  private double areaUpTo(double seconds) {
    double time = seconds % DAY;
    int found = Arrays.binarySearch(times, time);
    int i = found >= 0 ? found : -found - 2;
    double past = time - times[i];
    double slope = (levels[i + 1] - levels[i]) / (times[i + 1] - times[i]);
    return Math.floor(seconds / DAY) * areas[areas.length - 1]
        + areas[i]
        + past * (levels[i] + slope * past / 2);
  }
}
