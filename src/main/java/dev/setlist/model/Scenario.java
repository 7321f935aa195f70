package dev.setlist.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Everything that a run needs: the items, the demands, the rules, a policy and a seed. */
public final class Scenario {
  /** The number of demands in an audience that has no end. */
  public static final long ENDLESS = Long.MAX_VALUE;

  private final String name;
  private final Model model;
  private final String policy;
  private final long seed;
  private final boolean repeats;
  private final List<AnyConstraint> constraints;
  private final ScenarioItems items;
  private final List<Demand> listedDemands;
  private final @Nullable Iterable<Demand> drawnDemands;
  private final long demandCount;
  private final boolean endless;
  private final List<String> popular;
  private final List<String> playlist;
  private final @Nullable StepClock clock;

  private Scenario(Builder from) {
    name = from.name;
    model = from.model;
    policy = from.policy;
    seed = from.seed;
    clock = from.clock;
    repeats = from.repeats;
    constraints = List.copyOf(from.constraints);
    items = from.items.withCatalog(from.items.catalog);
    listedDemands = List.copyOf(from.listedDemands);
    drawnDemands = from.drawnDemands;
    demandCount = drawnDemands == null ? listedDemands.size() : from.drawnCount;
    popular = List.of();
    playlist = List.of();
    endless = from.endlessItems || demandCount == ENDLESS;
  }

  private Scenario(
      Scenario from,
      String policy,
      List<String> popular,
      List<String> playlist,
      ScenarioItems items) {
    this(from, policy, popular, playlist, items, from.constraints);
  }

  private Scenario(
      Scenario from,
      String policy,
      List<String> popular,
      List<String> playlist,
      ScenarioItems items,
      List<AnyConstraint> constraints) {
    this.items = items;
    this.playlist = List.copyOf(playlist);
    this.popular = List.copyOf(popular);
    this.policy = policy;
    name = from.name;
    model = from.model;
    seed = from.seed;
    clock = from.clock;
    repeats = from.repeats;
    this.constraints = List.copyOf(constraints);
    listedDemands = from.listedDemands;
    drawnDemands = from.drawnDemands;
    demandCount = from.demandCount;
    endless = from.endless;
  }

  /** Returns a copy with these constraints in place of its own. They are checked when it is run. */
  public Scenario withConstraints(List<AnyConstraint> replacements) {
    return new Scenario(this, policy, popular, playlist, items, replacements);
  }

  /** Returns a copy with another policy. */
  public Scenario withPolicy(String policy) {
    return new Scenario(this, policy, popular, playlist, items);
  }

  /** Returns a copy in which these ids count as the most popular, best first. */
  public Scenario withPopular(List<String> ids) {
    for (String id : ids) {
      if (items.pool == 0 && items.catalog.indexOf(id) < 0) {
        throw new BadInputException(
            "names the item " + Spelling.quote(id) + ", which is not in the catalog");
      }
    }
    return new Scenario(this, policy, ids, playlist, items);
  }

  /** The list that {@code loop-top-K} plays. If it is empty, the policy ranks the items itself. */
  public List<String> popular() {
    return popular;
  }

  /** Returns a copy in which the policy {@code playlist} plays these ids. It skips unknown ones. */
  public Scenario withPlaylist(List<String> ids) {
    return new Scenario(this, policy, popular, ids, items);
  }

  public List<String> playlist() {
    return playlist;
  }

  public static Builder builder(Model model) {
    return new Builder(model);
  }

  public String name() {
    return name;
  }

  public Model model() {
    return model;
  }

  public String policy() {
    return policy;
  }

  public long seed() {
    return seed;
  }

  /** How steps map to clock times, if the scenario says. */
  public Optional<StepClock> clock() {
    return Optional.ofNullable(clock);
  }

  /** Whether an item may be placed more than once. */
  public boolean repeats() {
    return repeats;
  }

  /** The quotas and cooldowns among {@link #allConstraints}. */
  public List<Constraint> constraints() {
    return constraints.stream()
        .filter(Constraint.class::isInstance)
        .map(Constraint.class::cast)
        .toList();
  }

  public List<AnyConstraint> allConstraints() {
    return constraints;
  }

  /** The items to choose from when functions arrive. With a pool, the first item of each id. */
  public Catalog catalog() {
    return items.catalog;
  }

  /** How many items a function-arriving run may hold at once, if that is limited. */
  public OptionalInt pool() {
    return items.pool == 0 ? OptionalInt.empty() : OptionalInt.of(items.pool);
  }

  /** Internal: the items that a pool is offered before those of {@link #streamedItems}. */
  public List<Item> listedItems() {
    return items.listed();
  }

  /** Internal: the items that are read during the run. */
  public Iterable<Item> streamedItems() {
    return ScenarioItems.join(List.copyOf(items.streams));
  }

  /** Internal: the ids of the pinned items. */
  public Set<String> pinnedItems() {
    return Pin.itemsOf(constraints);
  }

  /** Internal: what a live run recorded so that it replays exactly. */
  public ArrivalOrder arrivalOrder() {
    return items.order;
  }

  /** Internal: a copy with a new catalog for one run's pool to fill. It has the pinned items. */
  public Scenario withEmptyPool() {
    return new Scenario(
        this, policy, popular, playlist, items.withCatalog(items.only(pinnedItems())));
  }

  /** Internal: a function-arriving copy that lists these items in place of its own. */
  public Scenario withItems(List<Item> all, ArrivalOrder order) {
    return new Scenario(this, policy, popular, playlist, items.replacedBy(all, order));
  }

  /** False if the catalog is just what the demands name, and so becomes known as they arrive. */
  public boolean listsItems() {
    return items.isListed || items.pool > 0;
  }

  /**
   * The catalog when functions arrive. When items do, the items of all sources in order of arrival;
   * reading them throws {@link BadInputException} if a source differs from an earlier reading.
   */
  public Iterable<Item> items() {
    return ScenarioItems.join(items.sources());
  }

  /** The parts of {@link #items}, in order. */
  public List<Iterable<Item>> itemSources() {
    return items.sources();
  }

  /** The demands in the order that they were given. */
  public Iterable<Demand> demands() {
    return drawnDemands == null ? listedDemands : drawnDemands;
  }

  public long demandCount() {
    return demandCount;
  }

  /** Whether the demands are generated during the run instead of listed. */
  public boolean drawsDemands() {
    return drawnDemands != null;
  }

  /** Whether its demands or its items have no end. */
  public boolean isEndless() {
    return endless;
  }

  /** The demands in order of arrival. Generated ones are drawn as they are asked for. */
  public Iterator<Demand> arrivals() {
    if (drawnDemands != null) {
      return drawnDemands.iterator();
    }
    List<Demand> sorted = new ArrayList<>(listedDemands);
    sorted.sort(Comparator.comparingLong(Demand::arrival));
    return sorted.iterator();
  }

  /** Refuses a demand that does not fit this scenario's model or catalog. */
  public void check(Demand demand) {
    ModelCheck.check(demand, model, items);
  }

  /** Checks each part as it is given. Give the items before the demands, and build once. */
  public static final class Builder {
    private final Model model;
    private final ScenarioItems items;
    private final List<AnyConstraint> constraints = new ArrayList<>();
    private final List<Demand> listedDemands = new ArrayList<>();
    private final Set<String> demandIds = new HashSet<>();
    private String name = "scenario";
    private String policy;
    private long seed = 1;
    private @Nullable StepClock clock;
    private boolean repeats;

    private @Nullable Iterable<Demand> drawnDemands;
    private long drawnCount;
    private boolean endlessItems;

    private Builder(Model model) {
      this.model = model;
      this.policy = model.defaultPolicy();
      this.items = new ScenarioItems(model, new Catalog());
      this.repeats = model == Model.FUNCTION_ARRIVING;
    }

    public Builder name(String name) {
      this.name = name;
      return this;
    }

    public Builder policy(String policy) {
      this.policy = policy;
      return this;
    }

    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    public Builder clock(StepClock clock) {
      if (model == Model.ITEM_ARRIVING) {
        throw new BadInputException("stepSeconds and start are for function-arriving scenarios");
      }
      this.clock = clock;
      return this;
    }

    public Builder repeats(boolean repeats) {
      if (repeats && model == Model.ITEM_ARRIVING) {
        throw new BadInputException("an item is never placed twice when items arrive");
      }
      this.repeats = repeats;
      return this;
    }

    public Builder constraint(Constraint constraint) {
      return constraint((AnyConstraint) constraint);
    }

    public Builder constraint(AnyConstraint constraint) {
      Limits.check("the number of constraints", constraints.size() + 1L, 0, Limits.CONSTRAINTS);
      ModelCheck.check(constraint, model);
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

    /** Limits how many items a function-arriving run holds at once. Give it before the items. */
    public Builder pool(int size) {
      items.setPool(size);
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
      endlessItems = true;
      return this;
    }

    public Builder demand(Demand demand) {
      Limits.check("the number of demands", listedDemands.size() + 1L, 0, Limits.DEMANDS);
      ModelCheck.check(demand, model, items);
      if (demand.isOpenEnded()) {
        throw new BadInputException("a demand needs a budget, or the step at which it leaves");
      }
      if (model == Model.ITEM_ARRIVING) {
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
      return this;
    }

    /**
     * Sets an audience that is generated during the run, instead of listed demands. It must be in
     * order of arrival, name only the given items, and be the same each time it is iterated.
     */
    public Builder audience(Iterable<Demand> demands, long count) {
      drawnDemands = CheckedSource.ofDemands(demands);
      drawnCount = count;
      return this;
    }

    public Scenario build() {
      if (drawnDemands != null && (!items.isListed || !listedDemands.isEmpty())) {
        throw new IllegalStateException("a drawn audience needs items, and no listed demands");
      }
      return new Scenario(this);
    }
  }
}
