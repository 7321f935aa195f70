package dev.setlist.policy.bound;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.BadInputException;
import dev.setlist.model.CheckedSource;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import dev.setlist.spi.ConstraintType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes an upper bound on the utility of every feasible sequence of a scenario, even one chosen
 * with hindsight. It takes the lowest of the bounds that apply and fit in memory.
 */
public final class Bound {
  public static final int THOROUGH = 200;
  public static final int QUICK = 60;

  /** Added to the bound to cover rounding errors. */
  private static final double MARGIN = 1e-9;

  private static final int MAX_ITEMS_HELD = 500_000;

  private final Scenario scenario;
  private @Nullable Iterable<Demand> demands;
  private @Nullable Iterable<Item> items;
  private int rounds = THOROUGH;
  private BooleanSupplier stopRequested = () -> false;
  private DoubleConsumer progress = bound -> {};

  public Bound(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Uses these demands instead of the scenario's, for a run whose demands were posted. */
  public Bound demands(Iterable<Demand> all) {
    demands = CheckedSource.ofDemands(all);
    return this;
  }

  /** Uses these items instead of the scenario's, such as a kept copy of a stream. */
  public Bound items(Iterable<Item> all) {
    items = CheckedSource.ofItems(all);
    return this;
  }

  /**
   * Sets how many rounds are spent on tightening the bound.
   *
   * @param stopRequested once this returns true, the bound found so far is returned
   */
  public Bound effort(int rounds, BooleanSupplier stopRequested) {
    this.rounds = rounds;
    this.stopRequested = stopRequested;
    return this;
  }

  /**
   * Internal: the listener gets valid bounds, ever lower, while a sequence's bound is tightened.
   */
  public Bound onProgress(DoubleConsumer listener) {
    progress = listener;
    return this;
  }

  /**
   * Computes the bound.
   *
   * @param result a run of the scenario; the search for prices starts from its sequence
   * @throws BadInputException if the items or demands are not those of the run, as when a source
   *     can be read only once, or if they have no end
   */
  public double above(Result result) {
    if (!ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::startSteps).isEmpty()) {
      throw new BadInputException(
          "a scenario with cues has no bound, since cues can cut items short");
    }
    boolean endlessDemands = scenario.demandCount() == Scenario.ENDLESS;
    if (scenario.isEndless() && (endlessDemands ? demands : items) == null) {
      throw new BadInputException("an endless scenario has no bound; give it a size");
    }
    List<Demand> all = new ArrayList<>();
    (demands == null ? scenario.demands() : demands)
        .forEach(demand -> all.add(scenario.withinLength(demand)));
    requireAtLeast(result.turnout().demands(), all.size(), "demands");
    double bound =
        (1 + MARGIN)
            * (scenario.model() == Model.ITEM_ARRIVING
                ? ofRanking(all, result)
                : ofSequence(all, result));
    if (!(bound * (1 + MARGIN) + Limits.ROUNDING >= result.utility())) {
      throw new BadInputException(
          "the result is worth more than these items and demands allow; it is from another"
              + " scenario, or a utility is not submodular");
    }
    return bound;
  }

  private static void requireAtLeast(long ofRun, long given, String entries) {
    if (given < ofRun) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the run had %,d %s, but the bound was given %,d; give it all of them, from a source"
                  + " that can be read again",
              ofRun,
              entries,
              given));
    }
  }

  /** For example, "at least 90.6% of the best possible". It never rounds up. */
  public static String inWords(double utility, double bound) {
    double share = share(utility, bound);
    return share == 1
        ? "the best possible"
        : String.format(
            Locale.ROOT, "at least %.1f%% of the best possible", Math.floor(1000 * share) / 10);
  }

  /** The share of the bound that a utility reaches; 1 if only rounding lies between them. */
  public static double share(double utility, double bound) {
    return utility * (1 + 3 * MARGIN) >= bound ? 1 : utility / bound;
  }

  private double ofSequence(List<Demand> all, Result result) {
    List<Item> catalog = new ArrayList<>();
    (items == null ? scenario.items() : items).forEach(catalog::add);
    Set<Item> known = new HashSet<>(catalog);
    if (!scenario.listsItems()) {
      all.stream()
          .flatMap(demand -> demand.utility().namedItems().orElse(List.of()).stream())
          .map(Item::of)
          .forEach(
              item -> {
                if (known.add(item)) {
                  catalog.add(item);
                }
              });
    }
    for (Item placed : result.sequence()) {
      if (placed != null && !known.contains(placed)) {
        throw new BadInputException(
            "the run placed "
                + Spelling.quote(placed.id())
                + ", which is not among the items that the bound was given");
      }
    }
    List<Item> distinct = known.size() == catalog.size() ? catalog : RepeatedIds.merge(catalog);
    Scenario rules = known.size() == catalog.size() ? scenario : RepeatedIds.withoutRules(distinct);
    PriceBound prices = new PriceBound(rules, distinct, seeingAStep(all), result.sequence());
    prices.onProgress(bound -> progress.accept((1 + MARGIN) * bound));
    return prices.fitsInMemory() ? prices.descend(rounds, stopRequested) : prices.atSequence();
  }

  private double ofRanking(List<Demand> all, Result result) {
    long seen = result.standing() == null ? 0 : result.standing().itemsSeen();
    Iterable<Item> source = items == null ? scenario.items() : items;
    Scenario.Builder builder =
        Scenario.builder(Model.ITEM_ARRIVING)
            .items(() -> new CountedItems(source, count -> requireAtLeast(seen, count, "items")));
    scenario.allConstraints().forEach(builder::constraint);
    Scenario given = builder.audience(all, all.size()).build();
    if (Policies.fits(given.withPolicy("matching"))) {
      return StreamBound.byMatching(given);
    }
    List<Demand> seeing = seeingAStep(all);
    PriceBound prices = seen > MAX_ITEMS_HELD ? null : holdingAllItems(given, seeing, result);
    if (prices != null && prices.fitsInMemory()) {
      return prices.descend(rounds, stopRequested);
    }
    ColumnGeneration columns = new ColumnGeneration(given, seeing);
    return columns.applies()
        ? columns.bound(result.sequence(), rounds, stopRequested)
        : StreamBound.atRanking(given, result.sequence());
  }

  /** Returns null if there are too many items to hold. */
  private static @Nullable PriceBound holdingAllItems(
      Scenario given, List<Demand> seeing, Result result) {
    List<Item> held = new ArrayList<>();
    try (ItemStream stream = new CountedItems(given.items(), count -> {})) {
      while (held.size() <= MAX_ITEMS_HELD && stream.hasNext()) {
        held.add(stream.next());
      }
    }
    return held.size() > MAX_ITEMS_HELD
        ? null
        : new PriceBound(given, held, seeing, result.sequence());
  }

  /**
   * Returns the demands that see at least one step, each with its whole stay. Patience is ignored,
   * because another sequence could have kept a demand that this run lost.
   */
  private static List<Demand> seeingAStep(List<Demand> all) {
    List<Demand> seeing = new ArrayList<>();
    for (Demand demand : all) {
      Demand whole = demand.impatientAt(Long.MAX_VALUE);
      if (whole.end() == Long.MAX_VALUE) {
        throw new BadInputException(
            "the demand "
                + Spelling.quote(demand.id())
                + " needs a budget, or the step at which it leaves");
      }
      if (whole.end() > 0) {
        seeing.add(whole);
      }
    }
    return seeing;
  }
}
