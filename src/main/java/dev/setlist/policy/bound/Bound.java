package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.stream.StreamSupport;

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
  private Iterable<Demand> demands;
  private Iterable<Item> items;
  private int rounds = THOROUGH;
  private BooleanSupplier hurried = () -> false;

  public Bound(Scenario scenario) {
    this.scenario = scenario;
    this.demands = scenario.demands();
    this.items = scenario.items();
  }

  /** Uses these demands instead of the scenario's, for a run whose demands were posted. */
  public Bound demands(Iterable<Demand> all) {
    demands = all;
    return this;
  }

  /** Uses these items instead of the scenario's. */
  public Bound items(Iterable<Item> all) {
    items = all;
    return this;
  }

  /**
   * Sets how many rounds are spent on tightening the bound.
   *
   * @param hurried once this returns true, the bound found so far is returned
   */
  public Bound effort(int rounds, BooleanSupplier hurried) {
    this.rounds = rounds;
    this.hurried = hurried;
    return this;
  }

  /**
   * Computes the bound.
   *
   * @param result a run of the scenario; a better one gives the search a better start
   */
  public double above(Result result) {
    double bound = scenario.model() == Model.ITEM_ARRIVING ? ofRanking(result) : ofSequence(result);
    return bound * (1 + MARGIN);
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

  private double ofSequence(Result result) {
    PriceBound prices = prices(scenario.catalog().items(), result);
    return prices.fitsInMemory() ? prices.descend(rounds, hurried) : prices.atSequence();
  }

  private double ofRanking(Result result) {
    if (Policies.fits(scenario.withPolicy("matching"))) {
      return StreamBound.byMatching(scenario, items);
    }
    List<Item> held =
        StreamSupport.stream(items.spliterator(), false).limit(MAX_ITEMS_HELD + 1L).toList();
    PriceBound prices = held.size() > MAX_ITEMS_HELD ? null : prices(held, result);
    return prices != null && prices.fitsInMemory()
        ? prices.descend(rounds, hurried)
        : StreamBound.atRanking(scenario, items, result.sequence());
  }

  private PriceBound prices(List<Item> all, Result result) {
    List<Demand> seeing =
        StreamSupport.stream(demands.spliterator(), false)
            .filter(demand -> demand.end() > 0)
            .toList();
    return new PriceBound(
        scenario,
        all.stream().filter(item -> !ConstraintPrices.isForbidden(item, scenario)).toList(),
        seeing,
        result.sequence());
  }
}
