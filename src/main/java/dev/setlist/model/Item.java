package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Something that can be placed in the sequence. Immutable; items with one id are equal. */
public final class Item {
  private final String id;
  private final String label;
  private final List<String> covers;
  private final Map<String, String> groups;

  /** All groups under each heading that has more than one. */
  private final Map<String, List<String>> several;

  private final @Nullable Embedding vector;

  /** Null for most items, which saves memory in large catalogs. */
  private final @Nullable Timing timing;

  private record Timing(int duration, double seconds, long from, long until) {
    static final Timing DEFAULT = new Timing(1, 0, 0, Long.MAX_VALUE);
  }

  private Item(
      String id,
      String label,
      List<String> covers,
      Map<String, String> groups,
      Map<String, List<String>> several,
      @Nullable Embedding vector,
      @Nullable Timing timing) {
    this.id = id;
    this.label = label;
    this.covers = covers;
    this.groups = groups;
    this.several = several;
    this.vector = vector;
    this.timing = timing;
  }

  public static Item of(String id) {
    return new Item(requireNonNull(id), id, List.of(), Map.of(), Map.of(), null, null);
  }

  public Item withLabel(String label) {
    return new Item(id, requireNonNull(label), covers, groups, several, vector, timing);
  }

  public Item withCovers(Collection<String> covers) {
    return new Item(id, label, List.copyOf(covers), groups, several, vector, timing);
  }

  public Item withGroups(Map<String, String> groups) {
    return new Item(id, label, covers, Map.copyOf(groups), Map.of(), vector, timing);
  }

  /** As {@link #withGroups}, with any number of groups under each heading. */
  public Item withAllGroups(Map<String, List<String>> all) {
    Map<String, String> first = new HashMap<>();
    Map<String, List<String>> more = new HashMap<>();
    all.forEach(
        (heading, names) -> {
          List<String> distinct =
              names.size() > 1 ? List.copyOf(new LinkedHashSet<>(names)) : names;
          Limits.check("the number of groups under a heading", distinct.size(), 0, Limits.GROUPS);
          if (!distinct.isEmpty()) {
            first.put(heading, distinct.get(0));
          }
          if (distinct.size() > 1) {
            more.put(heading, distinct);
          }
        });
    return new Item(id, label, covers, Map.copyOf(first), Map.copyOf(more), vector, timing);
  }

  public Item withVector(Embedding vector) {
    return new Item(id, label, covers, groups, several, requireNonNull(vector), timing);
  }

  /** Returns a copy that fills this many steps. For function-arriving scenarios. */
  public Item withDuration(int steps) {
    Limits.check("duration", steps, 1, Limits.STEPS);
    return with(new Timing(steps, 0, from(), timing().until()));
  }

  /** Returns a copy with the true length, which {@link #withDuration} has rounded to steps. */
  public Item withSeconds(double seconds) {
    Limits.check("seconds", seconds, 0, Limits.MAGNITUDE);
    return with(new Timing(duration(), seconds, from(), until()));
  }

  /** The length that a player takes for it, or 0 if only {@link #duration} is known. */
  public double seconds() {
    return timing().seconds();
  }

  /** Returns a copy that cannot start before this step. Policies do not know of it until then. */
  public Item availableFrom(long step) {
    return with(
        new Timing(
            duration(),
            seconds(),
            Limits.check("from", step, 0, Long.MAX_VALUE),
            timing().until()));
  }

  /** Returns a copy that must start before this step. Policies are not told the step in advance. */
  public Item availableUntil(long step) {
    return with(
        new Timing(duration(), seconds(), from(), Limits.check("until", step, 0, Long.MAX_VALUE)));
  }

  private Item with(Timing other) {
    return new Item(id, label, covers, groups, several, vector, other);
  }

  private Timing timing() {
    return timing == null ? Timing.DEFAULT : timing;
  }

  /** Whether a duration, a first step or a last step was given. */
  public boolean isTimed() {
    return timing != null;
  }

  /**
   * Refuses timing and several groups under a heading, which items lack in runs in which they
   * arrive.
   */
  public Item requireUntimed() {
    if (isTimed()) {
      String field = from() > 0 ? "from" : until() < Long.MAX_VALUE ? "until" : "duration";
      throw new BadInputException(
          "the item "
              + Spelling.quote(id)
              + " has "
              + field
              + ", which is for function-arriving scenarios");
    }
    if (!several.isEmpty()) {
      throw new BadInputException(
          "the item "
              + Spelling.quote(id)
              + " has several groups under "
              + Collections.min(several.keySet())
              + ", which is for function-arriving scenarios");
    }
    return this;
  }

  /** Internal: refuses a streamed item that starts before the previous one. */
  public Item requireNotBefore(long previousFrom) {
    if (from() < previousFrom) {
      throw new BadInputException(
          "the item "
              + Spelling.quote(id)
              + " has from "
              + from()
              + ", but follows one with from "
              + previousFrom
              + "; stream the items in order of from");
    }
    return this;
  }

  /** The number of steps that it fills. */
  public int duration() {
    return timing().duration();
  }

  /** The first step at which it may start. */
  public long from() {
    return timing().from();
  }

  /** The step from which it may no longer start, or {@link Long#MAX_VALUE}. */
  public long until() {
    return timing().until();
  }

  public String id() {
    return id;
  }

  /** The name to show people: the id, unless a label was given. */
  public String label() {
    return label;
  }

  /** The targets that this item reaches, for coverage utilities. One may be listed twice. */
  public List<String> covers() {
    return covers;
  }

  /** This item's first group under each heading, such as {@code genre} to {@code jazz}. */
  public Map<String, String> groups() {
    return groups;
  }

  /** The groups that this item is in under the heading. */
  public List<String> groupsUnder(String heading) {
    String group = groups.get(heading);
    return group == null ? List.of() : several.getOrDefault(heading, List.of(group));
  }

  /** All of this item's groups, in order of heading. */
  public Map<String, List<String>> allGroups() {
    Map<String, List<String>> all = new TreeMap<>();
    groups.keySet().forEach(heading -> all.put(heading, groupsUnder(heading)));
    return all;
  }

  /** Whether it is in this group, or in several of which this is one. */
  public boolean isIn(String heading, String group) {
    List<String> all = several.get(heading);
    return all == null ? group.equals(groups.get(heading)) : all.contains(group);
  }

  /** Whether any heading has more than one of its groups. */
  public boolean hasSeveralGroups() {
    return !several.isEmpty();
  }

  public @Nullable Embedding vector() {
    return vector;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Item that && id.equals(that.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return id;
  }
}
