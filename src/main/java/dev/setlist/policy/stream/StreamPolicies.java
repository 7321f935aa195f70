package dev.setlist.policy.stream;

import dev.setlist.model.Scenario;
import dev.setlist.policy.offline.EdgeGreedy;
import dev.setlist.policy.offline.LocalSearch;
import dev.setlist.policy.offline.PopularityOrder;
import dev.setlist.policy.offline.SlotGreedy;
import dev.setlist.policy.offline.Solver;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.utility.Modular;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;

/** The registry of item-arriving policies. A new one is a class and an entry here. */
public final class StreamPolicies {
  private static final Pattern DEEP_SEARCH = Pattern.compile("local-search-([1-9])");
  private static final int USUAL_DEPTH = 2;
  private static final double NO_FACTOR = Double.POSITIVE_INFINITY;

  /** What a policy asks of a scenario. */
  public enum Need {
    MODULAR_UTILITIES,
    NO_QUOTAS,
    THE_WHOLE_STREAM
  }

  /** The most by which the optimum can exceed a policy's utility. */
  private interface Factor {
    double of(int p, boolean modular);
  }

  /** One policy. */
  public static final class Entry {
    private final String name;
    private final String summary;
    private final Set<Need> needs;
    private final Factor factor;
    private final Function<RankingProblem, StreamPolicy> maker;

    private Entry(
        String name,
        String summary,
        Factor factor,
        Function<RankingProblem, StreamPolicy> maker,
        Need... needs) {
      this.name = name;
      this.summary = summary;
      this.factor = factor;
      this.maker = maker;
      this.needs = Set.of(needs);
    }

    public String name() {
      return name;
    }

    public String summary() {
      return summary;
    }

    public boolean needs(Need need) {
      return needs.contains(need);
    }

    public StreamPolicy create(RankingProblem problem) {
      return maker.apply(problem);
    }

    /** The most by which the optimum can exceed its utility; infinite for a baseline. */
    public double factor(Scenario scenario) {
      return factor.of(Math.max(1, scenario.constraints().size()), isModular(scenario));
    }

    /** The most items that it ever holds, if that depends on the slots alone. */
    public OptionalInt mostHeld(int slots) {
      if (needs(Need.THE_WHOLE_STREAM) || name.equals("local-ratio")) {
        return OptionalInt.empty();
      }
      return OptionalInt.of(
          name.equals("shortlist") ? Shortlist.ITEMS_PER_SLOT * slots : slots + 1);
    }

    /** Why it does not fit the scenario, and which policy does; empty if it fits. */
    public Optional<String> objection(Scenario scenario) {
      boolean quotas = !scenario.constraints().isEmpty();
      boolean modular = isModular(scenario);
      if (needs(Need.MODULAR_UTILITIES) && !modular) {
        return Optional.of(
            name + " needs every utility to be likes or scores; use exchange or shortlist");
      }
      if (needs(Need.NO_QUOTAS) && quotas) {
        return Optional.of(
            name
                + " cannot keep quotas; use "
                + (modular ? "buyback" : "exchange")
                + " or shortlist");
      }
      return Optional.empty();
    }
  }

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry(
              "exchange",
              "one pass; an item takes a slot from one worth half as much",
              (p, modular) -> 4 * (p + 1),
              Exchange::submodular),
          new Entry(
              "shortlist",
              "one pass; exchange, plus a small buffer that is ranked offline",
              (p, modular) -> 4 * (p + 1),
              Shortlist::new),
          new Entry(
              "local-ratio",
              "one pass, no quotas; a better worst case than exchange",
              (p, modular) -> 3 + 2 * Math.sqrt(2),
              LocalRatio::new,
              Need.NO_QUOTAS),
          new Entry(
              "buyback",
              "one pass, likes and scores; a better worst case than exchange",
              (p, modular) -> 2 * (p + 1 + Math.sqrt(p * (p + 1.0))) - 1,
              Exchange::buyback,
              Need.MODULAR_UTILITIES),
          new Entry(
              "matching",
              "one pass, likes and scores, no quotas; the exact optimum",
              (p, modular) -> 1,
              Matching::new,
              Need.MODULAR_UTILITIES,
              Need.NO_QUOTAS),
          offline(
              "edge-greedy",
              "offline; the best item and slot first",
              (p, modular) -> modular ? p + 1 : p + 2,
              problem -> new EdgeGreedy()),
          localSearch("local-search", USUAL_DEPTH),
          offline(
              "offline-greedy",
              "offline baseline: the best item for each slot in turn",
              (p, modular) -> NO_FACTOR,
              problem -> new SlotGreedy()),
          offline(
              "top",
              "offline baseline: the most popular items in order",
              (p, modular) -> NO_FACTOR,
              PopularityOrder::new),
          new Entry(
              "random",
              "baseline: a random sample of the stream",
              (p, modular) -> NO_FACTOR,
              RandomRanking::new));

  private StreamPolicies() {}

  public static List<Entry> all() {
    return ENTRIES;
  }

  public static Optional<Entry> find(String name) {
    Matcher deep = DEEP_SEARCH.matcher(name);
    return deep.matches()
        ? Optional.of(localSearch(name, Integer.parseInt(deep.group(1))))
        : ENTRIES.stream().filter(entry -> entry.name.equals(name)).findAny();
  }

  private static Entry localSearch(String name, int depth) {
    return offline(
        name,
        "offline; improves on edge-greedy (local-search-D searches to depth D)",
        (p, modular) -> LocalSearch.factor(p, depth),
        problem -> new LocalSearch(problem, depth));
  }

  private static Entry offline(
      String name, String summary, Factor factor, Function<RankingProblem, Solver> solver) {
    return new Entry(
        name,
        summary,
        factor,
        problem -> new OfflineAdapter(problem, solver.apply(problem)),
        Need.THE_WHOLE_STREAM);
  }

  private static boolean isModular(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false)
        .allMatch(demand -> demand.utility() instanceof Modular);
  }
}
