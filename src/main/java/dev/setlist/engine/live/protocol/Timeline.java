package dev.setlist.engine.live.protocol;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's chart data in a bounded number of points. A full timeline drops every second point and
 * doubles its spacing. Immutable.
 *
 * @param spacing the steps between points; with the point count, it identifies the contents
 * @param growing whether the spacing also grows with the step, for a logarithmic axis
 */
public record Timeline(List<Point> points, long spacing, boolean growing) {
  private static final int MAX_POINTS = 400;
  private static final int POINTS_PER_E_FOLD = 16;

  /**
   * The state before a step.
   *
   * @param load the demands that are active, or the items that are held
   * @param utilities one for each policy
   * @param rivalLoads the load of each policy after the first; empty before store format 3
   */
  public record Point(
      long step,
      int load,
      List<Double> utilities,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<Integer> rivalLoads) {
    public Point {
      rivalLoads = rivalLoads == null ? List.of() : rivalLoads;
    }

    public Point(long step, int load, List<Double> utilities) {
      this(step, load, utilities, null);
    }

    /** Null if it is not known. */
    public @Nullable Integer loadOf(int policy) {
      List<Integer> rivals = requireNonNull(rivalLoads);
      return policy == 0
          ? Integer.valueOf(load)
          : policy <= rivals.size() ? rivals.get(policy - 1) : null;
    }
  }

  public static Timeline starting(Point first, boolean growing) {
    return new Timeline(List.of(first), 1, growing);
  }

  /** The step at which the next point is due. */
  public long nextStep() {
    long last = points.get(points.size() - 1).step();
    return last + Math.max(spacing, growing ? last / POINTS_PER_E_FOLD : 0);
  }

  /** Returns a timeline with the point added, or this timeline if no point is due. */
  public Timeline with(Point point) {
    if (point.step() < nextStep()) {
      return this;
    }
    List<Point> more = new ArrayList<>(points);
    more.add(point);
    if (more.size() <= MAX_POINTS) {
      return new Timeline(Collections.unmodifiableList(more), spacing, growing);
    }
    return new Timeline(
        IntStream.range(0, more.size()).filter(i -> i % 2 == 0).mapToObj(more::get).toList(),
        2 * spacing,
        growing);
  }
}
