package dev.setlist.engine.core;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a policy may know before the next pick.
 *
 * @param present how many demands are there
 * @param matching how many of them the query selects, before it is cut to a page
 * @param demands one page of those, as told and in order of arrival
 * @param left the ids of the demands that left at or after the last pick's step; null unless only
 *     changes were asked for, and all of them are known
 * @param candidates the allowed items of largest told gain for each step filled, best first
 * @param allowed the ids of all allowed items, if they were asked for
 * @param catalog the known items, if they were asked for
 */
public record Observation(
    long step,
    boolean finished,
    int present,
    int matching,
    List<Demand> demands,
    @Nullable List<String> left,
    List<Pick> candidates,
    boolean allowsSilence,
    @Nullable LastPick lastPick,
    @Nullable List<String> allowed,
    @Nullable List<Item> catalog) {

  /**
   * Which parts are wanted.
   *
   * @param changes whether to list only the demands that came or left since the last pick
   */
  public record Query(
      int offset, int limit, int candidates, boolean changes, boolean allowed, boolean catalog) {
    /** Asks for as little as possible. */
    public static final Query LEAST = new Query(0, 0, 1, false, false, false);
  }

  /**
   * The latest step at which an item could start. The names are stored.
   *
   * @param item null if none did
   * @param gained the ids of the demands that gained from it; null if the run has no feedback
   */
  public record LastPick(long step, @Nullable String item, @Nullable List<String> gained) {}

  /** What is left to see of a run that is over. */
  public static Observation afterTheEnd(long step) {
    return new Observation(step, true, 0, 0, List.of(), null, List.of(), true, null, null, null);
  }
}
