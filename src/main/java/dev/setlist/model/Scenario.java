package dev.setlist.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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
  private final Catalog catalog;
  private final boolean listsItems;
  private final List<Iterable<Item>> itemSources;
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
    catalog = from.catalog;
    listsItems = from.listsItems;
    itemSources =
        listsItems && model == Model.ITEM_ARRIVING
            ? List.copyOf(from.itemSources)
            : List.of(catalog.items());
    listedDemands = List.copyOf(from.listedDemands);
    drawnDemands = from.drawnDemands;
    demandCount = drawnDemands == null ? listedDemands.size() : from.drawnCount;
    popular = List.of();
    playlist = List.of();
    endless = from.endlessItems || demandCount == ENDLESS;
  }

  private Scenario(Scenario from, String policy, List<String> popular, List<String> playlist) {
    this(from, policy, popular, playlist, from.constraints);
  }

  private Scenario(
      Scenario from,
      String policy,
      List<String> popular,
      List<String> playlist,
      List<AnyConstraint> constraints) {
    this.playlist = List.copyOf(playlist);
    this.popular = List.copyOf(popular);
    this.policy = policy;
    name = from.name;
    model = from.model;
    seed = from.seed;
    clock = from.clock;
    repeats = from.repeats;
    this.constraints = List.copyOf(constraints);
    catalog = from.catalog;
    listsItems = from.listsItems;
    itemSources = from.itemSources;
    listedDemands = from.listedDemands;
    drawnDemands = from.drawnDemands;
    demandCount = from.demandCount;
    endless = from.endless;
  }

  /** Returns a copy with these constraints in place of its own. They are checked when it is run. */
  public Scenario withConstraints(List<AnyConstraint> replacements) {
    return new Scenario(this, policy, popular, playlist, replacements);
  }

  /** Returns a copy with another policy. */
  public Scenario withPolicy(String policy) {
    return new Scenario(this, policy, popular, playlist);
  }

  /** Returns a copy in which these ids count as the most popular, best first. */
  public Scenario withPopular(List<String> ids) {
    for (String id : ids) {
      if (catalog.indexOf(id) < 0) {
        throw new BadInputException(
            "names the item " + Spelling.quote(id) + ", which is not in the catalog");
      }
    }
    return new Scenario(this, policy, ids, playlist);
  }

  /** The list that {@code loop-top-K} plays. If it is empty, the policy ranks the items itself. */
  public List<String> popular() {
    return popular;
  }

  /** Returns a copy in which the policy {@code playlist} plays these ids. It skips unknown ones. */
  public Scenario withPlaylist(List<String> ids) {
    return new Scenario(this, policy, popular, ids);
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

  /** The items to choose from when functions arrive. */
  public Catalog catalog() {
    return catalog;
  }

  /** False if the catalog is just what the demands name, and so becomes known as they arrive. */
  public boolean listsItems() {
    return listsItems;
  }

  /**
   * The catalog when functions arrive. When items do, the items of all sources in order of arrival;
   * reading them throws {@link BadInputException} if a source differs from an earlier reading.
   */
  public Iterable<Item> items() {
    return itemSources.size() == 1 ? itemSources.get(0) : () -> new JoinedItems(itemSources);
  }

  /** The parts of {@link #items}, in order. */
  public List<Iterable<Item>> itemSources() {
    return itemSources;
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
    check(demand, model, listsItems, catalog);
  }

  private static void check(Demand demand, Model model, boolean listsItems, Catalog catalog) {
    if (model == Model.ITEM_ARRIVING) {
      if (demand.leaves().isPresent()) {
        throw new BadInputException("leaves is for function-arriving scenarios");
      }
      if (demand.patience().isPresent()) {
        throw new BadInputException("patience is for function-arriving scenarios");
      }
      if (!demand.hasBudget()) {
        throw new BadInputException("a demand needs a budget or slots when items arrive");
      }
    } else if (demand.hasOwnSlots()) {
      throw new BadInputException("slots is for item-arriving scenarios; give a budget");
    } else if (listsItems) {
      for (String id : demand.utility().namedItems().orElse(List.of())) {
        if (catalog.indexOf(id) < 0) {
          throw new BadInputException(
              "names the item " + Spelling.quote(id) + ", which is not in items");
        }
      }
    }
  }

  /** Checks each part as it is given. Give the items before the demands, and build once. */
  public static final class Builder {
    private final Model model;
    private final Catalog catalog = new Catalog();
    private final List<AnyConstraint> constraints = new ArrayList<>();
    private final List<Demand> listedDemands = new ArrayList<>();
    private final Set<String> demandIds = new HashSet<>();
    private String name = "scenario";
    private String policy;
    private long seed = 1;
    private @Nullable StepClock clock;
    private boolean repeats;
    private boolean listsItems;
    private final List<Iterable<Item>> itemSources = new ArrayList<>();
    private @Nullable Iterable<Demand> drawnDemands;
    private long drawnCount;
    private boolean endlessItems;

    private Builder(Model model) {
      this.model = model;
      this.policy = model.defaultPolicy();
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
      if (constraint instanceof Constraint) {
        boolean overTime = !(constraint instanceof Constraint.Quota quota) || quota.window() > 0;
        if (overTime && model == Model.ITEM_ARRIVING) {
          throw new BadInputException("cooldowns and windows are for function-arriving scenarios");
        }
        if (!overTime && model == Model.FUNCTION_ARRIVING) {
          throw new BadInputException("a quota needs a window of steps when functions arrive");
        }
      }
      constraints.add(constraint);
      return this;
    }

    /**
     * Adds items to the catalog. When items arrive, adds a stream, which is read during the run. A
     * second run, a bound or an export reads it again, and refuses it if it has changed.
     */
    public Builder items(Iterable<Item> items) {
      if (!listsItems && !listedDemands.isEmpty()) {
        throw new IllegalStateException("give the items before the demands");
      }
      listsItems = true;
      if (model == Model.ITEM_ARRIVING) {
        itemSources.add(CheckedSource.ofItems(items));
        return this;
      }
      for (Item item : items) {
        if (!catalog.add(item)) {
          throw new BadInputException(
              "the item id " + Spelling.quote(item.id()) + " is used twice");
        }
      }
      return this;
    }

    /** Says that the stream of items has no end. */
    public Builder endlessItems() {
      endlessItems = true;
      return this;
    }

    public Builder demand(Demand demand) {
      Limits.check("the number of demands", listedDemands.size() + 1L, 0, Limits.DEMANDS);
      check(demand, model, listsItems, catalog);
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
      if (!listsItems) {
        demand.utility().namedItems().orElse(List.of()).forEach(id -> catalog.add(Item.of(id)));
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
      if (drawnDemands != null && (!listsItems || !listedDemands.isEmpty())) {
        throw new IllegalStateException("a drawn audience needs items, and no listed demands");
      }
      return new Scenario(this);
    }
  }
}
