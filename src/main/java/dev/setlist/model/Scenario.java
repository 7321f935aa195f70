package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Everything that a run needs: the items, the demands, the rules, a policy and a seed. */
public final class Scenario {
  /** The number of demands in an audience that has no end. */
  public static final long ENDLESS = Long.MAX_VALUE;

  /** A scenario never changes its parts. A builder or a copy changes its own. */
  private static final class Parts implements Cloneable {
    final Model model;
    String name = "scenario";
    String policy;
    long seed = 1;
    boolean repeats;
    List<AnyConstraint> constraints = List.of();
    ScenarioItems items;
    List<Demand> listedDemands = List.of();
    @Nullable Iterable<Demand> drawnDemands;
    long drawnCount;
    boolean endlessItems;
    List<String> popular = List.of();
    List<String> playlist = List.of();
    List<Integer> playlistSteps = List.of();
    Map<String, List<@Nullable String>> lists = Map.of();
    @Nullable StepClock clock;
    List<List<String>> history = List.of();
    boolean feedback;
    boolean hidesTastes;
    @Nullable IntFunction<Iterable<Demand>> otherDraws;
    @Nullable Integer length;
    List<String> trackFolders = List.of();
    List<Pick> played = List.of();

    Parts(Model model) {
      this.model = model;
      policy = model.defaultPolicy();
      items = new ScenarioItems(model, new Catalog());
      repeats = model == Model.FUNCTION_ARRIVING;
    }

    Scenario with(Consumer<Parts> change) {
      try {
        Parts copy = (Parts) clone();
        change.accept(copy);
        return new Scenario(copy);
      } catch (CloneNotSupportedException impossible) {
        throw new AssertionError(impossible);
      }
    }
  }

  private final Parts parts;

  private Scenario(Parts parts) {
    this.parts = parts;
  }

  /** Returns a copy with these constraints in place of its own. They are checked when it is run. */
  public Scenario withConstraints(List<AnyConstraint> replacements) {
    return parts.with(copy -> copy.constraints = List.copyOf(replacements));
  }

  /**
   * Returns a copy whose sequence has exactly so many steps. Every demand is gone by then, and a
   * generated audience ends there.
   */
  public Scenario withLength(int steps) {
    requireFunctionArriving("length");
    Limits.check("length", steps, 0, Limits.STEPS);
    Scenario cut = parts.with(copy -> copy.length = steps);
    Scenario listed =
        cut.parts
            .with(
                copy ->
                    copy.listedDemands =
                        parts.listedDemands.stream().map(cut::withinLength).toList())
            .withOtherDraws(parts.otherDraws);
    return parts.drawnDemands == null
        ? listed
        : listed.withAudience(parts.drawnDemands, parts.drawnCount);
  }

  /** The number of steps in the sequence, if it does not depend on the demands. */
  public OptionalInt length() {
    return parts.length == null ? OptionalInt.empty() : OptionalInt.of(parts.length);
  }

  /** Internal: the demand, which leaves at {@link #length} if it would stay longer. */
  public Demand withinLength(Demand demand) {
    return parts.length != null && demand.end() > parts.length
        ? demand.leavingAt(parts.length)
        : demand;
  }

  private Iterable<Demand> withinLength(Iterable<Demand> drawn) {
    Integer length = parts.length;
    return length == null
        ? drawn
        : () ->
            StreamSupport.stream(drawn.spliterator(), false)
                .takeWhile(demand -> demand.arrival() < length)
                .map(this::withinLength)
                .iterator();
  }

  /**
   * Returns a copy in which these picks came before step 0, so their steps are negative. The rules
   * count them. They fill no step, and serve nobody.
   */
  public Scenario withPlayed(List<Pick> picks) {
    requireFunctionArriving("played");
    Limits.check("the number of earlier plays", picks.size(), 0, Limits.TIMES);
    for (Pick pick : picks) {
      Limits.check("step", pick.step(), Long.MIN_VALUE / 2, -1);
      requireInCatalog(requireNonNull(pick.item()).id());
    }
    return parts.with(
        copy -> copy.played = picks.stream().sorted(Comparator.comparingLong(Pick::step)).toList());
  }

  /** The starts before step 0, in order. Each has an item. */
  public List<Pick> played() {
    return parts.played;
  }

  /** Internal: see {@link #trackFolders}. */
  public Scenario withTrackFolders(List<String> folders) {
    return parts.with(copy -> copy.trackFolders = List.copyOf(folders));
  }

  /** Internal: the folders that the items' relative paths may start from, the likeliest first. */
  public List<String> trackFolders() {
    return parts.trackFolders;
  }

  private void requireFunctionArriving(String field) {
    if (parts.model == Model.ITEM_ARRIVING) {
      throw new BadInputException(field + " is for function-arriving scenarios");
    }
  }

  /** Returns a copy with another policy. */
  public Scenario withPolicy(String policy) {
    return parts.with(copy -> copy.policy = policy);
  }

  /** Returns a copy in which these ids count as the most popular, best first. */
  public Scenario withPopular(List<String> ids) {
    ids.forEach(this::requireInCatalog);
    return parts.with(copy -> copy.popular = List.copyOf(ids));
  }

  private void requireInCatalog(@Nullable String id) {
    if (id != null && parts.items.pool == 0 && parts.items.catalog.indexOf(id) < 0) {
      throw new BadInputException(
          "names the item " + Spelling.quote(id) + ", which is not in the catalog");
    }
  }

  /** Internal: a copy that holds this list for the policy; see {@link #lists}. */
  public Scenario withList(String policy, List<@Nullable String> ids) {
    ids.forEach(this::requireInCatalog);
    Map<String, List<@Nullable String>> lists = new TreeMap<>(parts.lists);
    lists.put(policy, Collections.unmodifiableList(new ArrayList<>(ids)));
    return parts.with(copy -> copy.lists = Collections.unmodifiableMap(lists));
  }

  /** Internal: by policy, a list that it plays in place of making one. A null is a silent step. */
  public Map<String, List<@Nullable String>> lists() {
    return parts.lists;
  }

  /** The list that {@code loop-top-K} plays. If it is empty, the policy ranks the items itself. */
  public List<String> popular() {
    return parts.popular;
  }

  /**
   * Returns a copy in which the policy {@code playlist} plays these ids. One that is no item's
   * takes the median length of the items, and gives nothing.
   */
  public Scenario withPlaylist(List<String> ids) {
    int[] lengths = catalog().items().stream().mapToInt(Item::duration).sorted().toArray();
    int median = lengths.length == 0 ? 1 : lengths[lengths.length / 2];
    return withPlaylist(
        ids, ids.stream().map(id -> catalog().indexOf(id) < 0 ? median : 0).toList());
  }

  /** Internal: the same, with {@link #playlistSteps} given. */
  public Scenario withPlaylist(List<String> ids, List<Integer> steps) {
    return parts.with(
        copy -> {
          copy.playlist = List.copyOf(ids);
          copy.playlistSteps = List.copyOf(steps);
        });
  }

  /** Internal: the steps that each entry takes while no item has its id. With 0 it is skipped. */
  public List<Integer> playlistSteps() {
    return parts.playlistSteps;
  }

  public List<String> playlist() {
    return parts.playlist;
  }

  public static Builder builder(Model model) {
    return new Builder(model);
  }

  public String name() {
    return parts.name;
  }

  public Model model() {
    return parts.model;
  }

  public String policy() {
    return parts.policy;
  }

  public long seed() {
    return parts.seed;
  }

  /** How steps map to clock times, if the scenario says. */
  public Optional<StepClock> clock() {
    return Optional.ofNullable(parts.clock);
  }

  /** Whether an item may be placed more than once. */
  public boolean repeats() {
    return parts.repeats;
  }

  /** The quotas and cooldowns among {@link #allConstraints}. */
  public List<Constraint> constraints() {
    return parts.constraints.stream()
        .filter(Constraint.class::isInstance)
        .map(Constraint.class::cast)
        .toList();
  }

  public List<AnyConstraint> allConstraints() {
    return parts.constraints;
  }

  /** The items to choose from when functions arrive. With a pool, the first item of each id. */
  public Catalog catalog() {
    return parts.items.catalog;
  }

  /** How many items a function-arriving run may hold at once, if that is limited. */
  public OptionalInt pool() {
    return parts.items.pool == 0 ? OptionalInt.empty() : OptionalInt.of(parts.items.pool);
  }

  /** Internal: the items that a pool is offered before those of {@link #streamedItems}. */
  public List<Item> listedItems() {
    return parts.items.listed();
  }

  /** Internal: the items that are read during the run. */
  public Iterable<Item> streamedItems() {
    return ScenarioItems.join(List.copyOf(parts.items.streams));
  }

  /** Internal: the ids of the pinned items. */
  public Set<String> pinnedItems() {
    return Pin.itemsOf(parts.constraints);
  }

  /** Internal: the ids of the items that are locked to a step. */
  public Set<String> lockedItems() {
    return parts.constraints.stream()
        .flatMap(
            rule ->
                rule instanceof FixedStarts lock ? lock.picks().values().stream() : Stream.empty())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Internal: what a live run recorded so that it replays exactly. */
  public ArrivalOrder arrivalOrder() {
    return parts.items.order;
  }

  /** Internal: a copy with a new catalog for one run's pool to fill. It has the pinned items. */
  public Scenario withEmptyPool() {
    return parts.with(
        copy -> copy.items = parts.items.withCatalog(parts.items.only(pinnedItems())));
  }

  /** Internal: a copy without demands, for those who may not know who will come. */
  public Scenario withoutAudience() {
    return parts.with(
        copy -> {
          copy.listedDemands = List.of();
          copy.drawnDemands = null;
        });
  }

  /** Internal: a copy with these demands, in order of arrival, in place of its own. */
  public Scenario withAudience(Iterable<Demand> demands, long count) {
    Iterable<Demand> within = withinLength(demands);
    long coming =
        parts.length == null
            ? count
            : Limits.check(
                "the number of demands within length",
                StreamSupport.stream(within.spliterator(), false)
                    .limit(Limits.DEMANDS + 1L)
                    .count(),
                0,
                Limits.DEMANDS);
    return parts.with(
        copy -> {
          copy.listedDemands = List.of();
          copy.drawnDemands = within;
          copy.drawnCount = coming;
        });
  }

  /** Internal: a copy with the demands of another scenario, and its other draws. */
  public Scenario withAudienceOf(Scenario other) {
    return parts.with(
        copy -> {
          copy.listedDemands = other.parts.listedDemands;
          copy.drawnDemands = other.parts.drawnDemands;
          copy.drawnCount = other.parts.drawnCount;
          copy.otherDraws = other.parts.otherDraws;
        });
  }

  /** Returns a copy in which policies are told every demand's true utility. */
  public Scenario withTruthTold() {
    return mapDemands(Demand::withoutTold).parts.with(copy -> copy.hidesTastes = false);
  }

  /** Internal: a copy in which each demand has only the utility that policies are told. */
  public Scenario withoutTruth() {
    return mapDemands(Demand::withoutTruth).withOtherDraws(null);
  }

  private Scenario mapDemands(UnaryOperator<Demand> change) {
    Iterable<Demand> drawn = parts.drawnDemands;
    return parts.with(
        copy -> {
          copy.listedDemands = parts.listedDemands.stream().map(change).toList();
          copy.drawnDemands =
              drawn == null
                  ? null
                  : () -> StreamSupport.stream(drawn.spliterator(), false).map(change).iterator();
        });
  }

  /** What each of some earlier people liked. Any policy may read it, and nobody in it is scored. */
  public List<List<String>> history() {
    return parts.history;
  }

  /** Whether policies hear, after each pick, which demands gained from it. */
  public boolean feedback() {
    return parts.feedback;
  }

  /** Internal: whether some demands are known to have a {@link Demand#told} utility. */
  public boolean hidesTastes() {
    return parts.hidesTastes;
  }

  /** Internal: a copy for which {@link #hidesTastes} holds, as when such demands are generated. */
  public Scenario hidingTastes() {
    return parts.with(copy -> copy.hidesTastes = true);
  }

  /**
   * Internal: audiences like the scenario's own on which a list may be fitted, by number from 0.
   * Each is finite and in order of arrival. It is empty if the demands are listed.
   */
  public Optional<IntFunction<Iterable<Demand>>> otherDraws() {
    return Optional.ofNullable(parts.otherDraws);
  }

  /** Internal: see {@link #otherDraws}. */
  public Scenario withOtherDraws(@Nullable IntFunction<Iterable<Demand>> draws) {
    return parts.with(
        copy -> copy.otherDraws = draws == null ? null : draw -> withinLength(draws.apply(draw)));
  }

  /** Internal: a function-arriving copy that lists these items in place of its own. */
  public Scenario withItems(List<Item> all, ArrivalOrder order) {
    return parts.with(copy -> copy.items = parts.items.replacedBy(all, order));
  }

  /** False if the catalog is just what the demands name, and so becomes known as they arrive. */
  public boolean listsItems() {
    return parts.items.isListed || parts.items.pool > 0;
  }

  /**
   * The catalog when functions arrive. When items do, the items of all sources in order of arrival;
   * reading them throws {@link BadInputException} if a source differs from an earlier reading.
   */
  public Iterable<Item> items() {
    return ScenarioItems.join(parts.items.sources());
  }

  /** The parts of {@link #items}, in order. */
  public List<Iterable<Item>> itemSources() {
    return parts.items.sources();
  }

  /** The demands in the order that they were given. */
  public Iterable<Demand> demands() {
    return parts.drawnDemands == null ? parts.listedDemands : parts.drawnDemands;
  }

  public long demandCount() {
    return parts.drawnDemands == null ? parts.listedDemands.size() : parts.drawnCount;
  }

  /** Whether the demands are generated during the run instead of listed. */
  public boolean drawsDemands() {
    return parts.drawnDemands != null;
  }

  /** Whether its demands or its items have no end. */
  public boolean isEndless() {
    return parts.endlessItems || demandCount() == ENDLESS;
  }

  /** The demands in order of arrival. Generated ones are drawn as they are asked for. */
  public Iterator<Demand> arrivals() {
    if (parts.drawnDemands != null) {
      return parts.drawnDemands.iterator();
    }
    List<Demand> sorted = new ArrayList<>(parts.listedDemands);
    sorted.sort(Comparator.comparingLong(Demand::arrival));
    return sorted.iterator();
  }

  /** Refuses a demand that does not fit this scenario's model or catalog. */
  public void check(Demand demand) {
    ModelCheck.check(demand, parts.model, parts.items);
  }

  /**
   * Checks each part as it is given, or in {@link #build} if a pool would allow it. Give the items
   * before the demands, and build once.
   */
  public static final class Builder {
    private final Parts parts;
    private final ScenarioItems items;
    private final List<AnyConstraint> constraints = new ArrayList<>();
    private final List<Demand> listedDemands = new ArrayList<>();
    private final Set<String> demandIds = new HashSet<>();

    private Builder(Model model) {
      parts = new Parts(model);
      items = parts.items;
    }

    public Builder name(String name) {
      parts.name = name;
      return this;
    }

    public Builder policy(String policy) {
      parts.policy = policy;
      return this;
    }

    public Builder seed(long seed) {
      parts.seed = seed;
      return this;
    }

    public Builder clock(StepClock clock) {
      if (parts.model == Model.ITEM_ARRIVING) {
        throw new BadInputException("stepSeconds and start are for function-arriving scenarios");
      }
      parts.clock = clock;
      return this;
    }

    public Builder repeats(boolean repeats) {
      if (repeats && parts.model == Model.ITEM_ARRIVING) {
        throw new BadInputException("an item is never placed twice when items arrive");
      }
      parts.repeats = repeats;
      return this;
    }

    public Builder constraint(Constraint constraint) {
      return constraint((AnyConstraint) constraint);
    }

    public Builder constraint(AnyConstraint constraint) {
      Limits.check("the number of constraints", constraints.size() + 1L, 0, Limits.CONSTRAINTS);
      ModelCheck.check(constraint, parts.model);
      constraints.add(constraint);
      return this;
    }

    /**
     * Adds items to the catalog. When items arrive, adds a stream, which is read during the run. A
     * second run, a bound or an export reads it again, and refuses it if it has changed.
     */
    public Builder items(Iterable<Item> items) {
      if (!this.items.isListed && !listedDemands.isEmpty()) {
        throw new IllegalStateException("give the items before the demands");
      }
      this.items.add(items);
      return this;
    }

    /** Limits how many items a function-arriving run holds at once. */
    public Builder pool(int size) {
      items.setPool(size);
      return this;
    }

    /** Internal: no pool comes later, so what needs one is refused as it is given. */
    public Builder settlePool() {
      items.settlePool();
      return this;
    }

    /**
     * Adds a stream that is read during the run. For a pool it must be in order of {@code from}.
     */
    public Builder itemStream(Iterable<Item> stream) {
      items.addStream(stream);
      return this;
    }

    /** Internal: see {@link ArrivalOrder}. Give it after the items. */
    public Builder arrivalOrder(ArrivalOrder order) {
      items.setOrder(order);
      return this;
    }

    /** Says that the stream of items has no end. */
    public Builder endlessItems() {
      parts.endlessItems = true;
      return this;
    }

    /** See {@link Scenario#history}. Give it after the items. An id listed twice counts once. */
    public Builder history(List<List<String>> likes) {
      ModelCheck.checkTelling("history", parts.model, items);
      Limits.check("the number of people in history", likes.size(), 0, Limits.DEMANDS);
      Limits.check(
          "the number of likes in history",
          likes.stream().mapToLong(List::size).sum(),
          0,
          Limits.HISTORY_LIKES);
      parts.history = likes.stream().map(ids -> List.copyOf(new LinkedHashSet<>(ids))).toList();
      return this;
    }

    /** See {@link Scenario#feedback}. Give it after the items. */
    public Builder feedback(boolean feedback) {
      if (feedback) {
        ModelCheck.checkTelling("feedback", parts.model, items);
      }
      parts.feedback = feedback;
      return this;
    }

    public Builder demand(Demand demand) {
      Limits.check("the number of demands", listedDemands.size() + 1L, 0, Limits.DEMANDS);
      ModelCheck.check(demand, parts.model, items);
      if (demand.isOpenEnded()) {
        throw new BadInputException("a demand needs a budget, or the step at which it leaves");
      }
      if (parts.model == Model.ITEM_ARRIVING) {
        Limits.check("the number of slots", demand.end(), 0, Limits.SLOTS);
      }
      Limits.check(
          demand.hasBudget() ? "arrival + budget" : "leaves", demand.end(), 0, Limits.STEPS);
      if (!demandIds.add(demand.id())) {
        throw new BadInputException(
            "the demand id " + Spelling.quote(demand.id()) + " is used twice");
      }
      if (!items.isListed) {
        demand.utility().namedItems().orElse(List.of()).forEach(items.catalog::addNamed);
      }
      listedDemands.add(demand);
      parts.hidesTastes |= demand.told().isPresent();
      return this;
    }

    /**
     * Sets an audience that is generated during the run, instead of listed demands. It must be in
     * order of arrival, name only the given items, and be the same each time it is iterated.
     */
    public Builder audience(Iterable<Demand> demands, long count) {
      parts.drawnDemands = CheckedSource.ofDemands(demands);
      parts.drawnCount = count;
      return this;
    }

    public Scenario build() {
      items.settlePool();
      if (parts.drawnDemands != null && (!items.isListed || !listedDemands.isEmpty())) {
        throw new IllegalStateException("a drawn audience needs items, and no listed demands");
      }
      return parts.with(
          copy -> {
            copy.constraints = List.copyOf(constraints);
            copy.items = items.withCatalog(items.catalog);
            copy.listedDemands = List.copyOf(listedDemands);
          });
    }
  }
}
