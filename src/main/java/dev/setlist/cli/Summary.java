package dev.setlist.cli;

import static dev.setlist.server.report.Figures.count;
import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.Shortfall;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.policy.Knowledge;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.output.PrefixQuality;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Phrases;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Follows a run, and then tells a person how it went. Its memory does not grow with the run. */
final class Summary implements RunObserver {
  private static final int PICKS_SHOWN = 10;
  private static final int SLOTS_SHOWN = 50;
  private static final int DEMANDS_SHOWN = 10;
  private static final int LONGEST_NAME = 44;
  private static final MathContext SIGNIFICANT = new MathContext(5);

  private final Scenario scenario;
  private final ProgressLine progress;
  private final List<Pick> firstPicks = new ArrayList<>();
  private final List<Outcome> firstOutcomes = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private TimeSpent timeSpent = TimeSpent.NONE;
  private boolean anyPatience;
  private long outcomes;
  private long placed;
  private double least = Double.POSITIVE_INFINITY;
  private double most;

  Summary(Scenario scenario, ProgressLine progress) {
    this.scenario = scenario;
    this.progress = progress;
  }

  @Override
  public void ranked(Standing standing) {
    progress.show("Ranking", " items", standing.itemsSeen(), -1);
  }

  @Override
  public void picked(Pick pick) {
    if (pick.item() != null && placed++ < (itemsArrive() ? SLOTS_SHOWN : PICKS_SHOWN)) {
      firstPicks.add(pick);
    }
  }

  @Override
  public void left(Outcome outcome) {
    if (outcomes++ < DEMANDS_SHOWN) {
      firstOutcomes.add(outcome);
    }
    timeSpent = timeSpent.plus(outcome);
    anyPatience |= outcome.demand().patience().isPresent();
    least = Math.min(least, outcome.utility());
    most = Math.max(most, outcome.utility());
    progress.show("Serving", "", outcomes, scenario.demandCount());
  }

  TimeSpent timeSpent() {
    return timeSpent;
  }

  /** Call it once, after the run. */
  String render(Result result, @Nullable Double bound, Duration loadTime) {
    Turnout turnout = result.turnout();
    Standing standing = result.standing();
    line(
        "%s: %s, %s, %s",
        name(scenario.name()),
        count(turnout.demands(), "demand"),
        count(standing == null ? scenario.catalog().size() : standing.itemsSeen(), "item"),
        count(result.sequence().size(), position()));
    line("");
    line("  Policy         %s, seed %d", result.policy(), scenario.seed());
    Knowledge.advantage(scenario).ifPresent(phrase -> line("  It was         %s", phrase));
    line("  Guarantee      %s", result.guarantee());
    line("  Total utility  %s", figure(result.utility()));
    if (bound != null) {
      line(
          "  Upper bound    %s, so this is %s",
          figure(bound), Bound.inWords(result.utility(), bound));
    }
    if (turnout.demands() > 0) {
      line(
          "  Per demand     %s on average, from %s to %s",
          figure(result.utility() / (double) turnout.demands()), figure(least), figure(most));
      line("  Got nothing    %s", share(turnout.unserved(), turnout));
    }
    renderTime(result);
    if (scenario.allConstraints().stream().anyMatch(RequiredStarts.class::isInstance)) {
      long missing = Shortfall.total(scenario, result.sequence(), 0);
      line("  Minimums       %s", missing == 0 ? "all met" : count(missing, "start") + " short");
    }
    if (standing != null) {
      line("  Held at most   %s", count(standing.peakItemsHeld(), "item"));
    }
    if (turnout.failed() > 0) {
      line("  Failed         %s; --demands-csv tells why", count(turnout.failed(), "demand"));
    }
    line(
        "  Time           %.2f s to solve, %.2f s to load",
        seconds(result.solveTime()), seconds(loadTime));
    renderPicks(PrefixQuality.of(scenario, result.sequence()));
    renderOutcomes();
    return text.toString();
  }

  private void renderTime(Result result) {
    double demands = (double) result.turnout().demands();
    if (demands > 0 && (anyPatience || scenario.clock().isPresent())) {
      double steps = (double) timeSpent.steps();
      line("  Time listened  %s in all, %s on average", length(steps), length(steps / demands));
    }
    if (anyPatience) {
      line("  Lost patience  %s", share(timeSpent.impatient(), result.turnout()));
    }
    if (scenario.clock().isPresent() && !result.sequence().isEmpty()) {
      long silent = silentSteps(result.sequence());
      line(
          "  Schedule       %s to %s, %s",
          time(0),
          time(result.sequence().size()),
          silent == 0 ? "with no silence" : length((double) silent) + " of it silent");
    }
  }

  private static String share(long demands, Turnout all) {
    double percent = 100.0 * (double) demands / (double) all.demands();
    return String.format(Locale.ROOT, "%.1f%% (%s)", percent, count(demands, "demand"));
  }

  private static long silentSteps(List<@Nullable Item> sequence) {
    long silent = 0;
    for (int step = 0; step < sequence.size(); ) {
      Item item = sequence.get(step);
      silent += item == null ? 1 : 0;
      step += item == null ? 1 : item.duration();
    }
    return silent;
  }

  private String length(double steps) {
    return scenario
        .clock()
        .map(clock -> Phrases.ofSeconds(steps * clock.stepSeconds()))
        .orElseGet(() -> figure(steps) + " steps");
  }

  private String time(long step) {
    return scenario.clock().map(clock -> clock.timeOf(step).replace('T', ' ')).orElse("");
  }

  /** The columns of a pick's time and length, which are empty without a clock. */
  private String timeColumns(String time, String length) {
    int width =
        Math.max("time".length(), time(firstPicks.get(firstPicks.size() - 1).step()).length());
    return scenario.clock().isEmpty()
        ? ""
        : " ".repeat(Math.max(0, width - time.length()))
            + String.format(Locale.ROOT, "%s  %7s  ", time, length);
  }

  private void renderPicks(List<PrefixQuality> prefixes) {
    line("");
    if (firstPicks.isEmpty()) {
      line("Nothing was placed.");
      return;
    }
    line(placed > firstPicks.size() ? "First picks" : "Picks");
    line(
        "  %7s  %10s  %7s  %sitem",
        position(),
        "gain",
        "served",
        prefixes.isEmpty() ? timeColumns("time", "length") : "relevance  diversity  ");
    for (Pick pick : firstPicks) {
      Item item = requireNonNull(pick.item());
      PrefixQuality prefix = prefixes.isEmpty() ? null : prefixes.get((int) pick.step());
      String sides =
          prefix == null
              ? timeColumns(time(pick.step()), length(item.duration()))
              : String.format(
                  Locale.ROOT, "%9.4f  %9.4f  ", prefix.relevance(), prefix.diversity());
      line(
          "  %,7d  %10s  %,7d  %s%s",
          pick.step(), figure(pick.gain()), pick.served(), sides, name(item.label()));
    }
  }

  private boolean itemsArrive() {
    return scenario.model() == Model.ITEM_ARRIVING;
  }

  private String position() {
    return itemsArrive() ? "slot" : "step";
  }

  /** A small audience is shown whole. */
  private void renderOutcomes() {
    if (outcomes > 0 && outcomes <= DEMANDS_SHOWN) {
      line("\nDemands");
      line("  %7s  %10s  %7s  %s", "budget", "utility", "useful", "demand");
      for (Outcome outcome : firstOutcomes) {
        Demand demand = outcome.demand();
        String budget = demand.hasBudget() ? Figures.whole(demand.budget()) : "none";
        line(
            "  %7s  %10s  %,7d  %s",
            budget, figure(outcome.utility()), outcome.usefulItems(), name(demand.id()));
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String name(String text) {
    boolean fits = text.codePointCount(0, text.length()) <= LONGEST_NAME;
    return Terminal.plain(
        fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME - 3)) + "...");
  }

  private static String figure(double value) {
    if (value != 0 && (value < 1e-4 || value >= 1e9)) {
      return String.format(Locale.ROOT, "%.4e", value);
    }
    return value >= 1e4
        ? Figures.whole(value)
        : BigDecimal.valueOf(value).round(SIGNIFICANT).stripTrailingZeros().toPlainString();
  }

  private static double seconds(Duration time) {
    return (double) time.toNanos() / 1e9;
  }
}
