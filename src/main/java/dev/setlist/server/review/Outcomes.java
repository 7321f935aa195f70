package dev.setlist.server.review;

import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.StepClock;
import dev.setlist.model.Visit;
import dev.setlist.scenario.output.CsvOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How the demands that have left fared under one policy. A demand is left out if it got nothing.
 */
public final class Outcomes {
  /** What a list can be sorted by. */
  public enum Sort {
    DEMAND,
    ARRIVAL,
    STAY,
    WANTS,
    UTILITY,
    GROUP
  }

  /**
   * Which demands to list, and in which order.
   *
   * @param search words in the demand's id, or in one thing that it wants
   * @param group null for any
   * @param wanted the {@link Wants#key} of one thing that they want, or null for any
   */
  public record Selection(
      boolean onlyLeftOut,
      String search,
      long minStay,
      long maxStay,
      @Nullable String group,
      @Nullable String wanted,
      Sort sort,
      boolean descending) {
    static final Selection LEFT_OUT =
        new Selection(true, "", 0, Long.MAX_VALUE, null, null, Sort.STAY, true);
  }

  /**
   * One demand in a list.
   *
   * @param stay the steps that it saw
   * @param wants how many things it wants, or 0 if its utility names none
   * @param wanted the first few of their names
   */
  public record Row(
      String demand,
      long arrival,
      long stay,
      boolean impatient,
      double utility,
      int usefulItems,
      @Nullable String group,
      int wants,
      List<String> wanted) {}

  /** Some consecutive rows of a list of {@code total} rows. */
  public record Page(long total, long offset, List<Row> rows) {}

  /** An outcome with what it is sorted and grouped by. */
  record Grouped(Outcome outcome, @Nullable String group, int wants) {
    Demand demand() {
      return outcome.demand();
    }

    boolean isLeftOut() {
      return outcome.utility() <= 0;
    }
  }

  private static final int WANTED_IN_A_ROW = 5;

  /**
   * Keeps a cell below the 32,767 characters that a spreadsheet takes, for names of usual length.
   */
  private static final int WANTED_IN_A_CELL = 100;

  private static final Pattern DIGITS = Pattern.compile("\\d+");

  final RunSnapshot run;
  final Wants wants;
  final Headings headings;
  final @Nullable String by;
  final List<Grouped> all = new ArrayList<>();

  /**
   * Serves the picks to every demand.
   *
   * @param askedBy the heading of the groups, or null for the one with the fewest groups
   */
  public Outcomes(RunSnapshot run, @Nullable String askedBy) {
    this.run = run;
    wants = new Wants(run.itemsById());
    headings = Headings.of(run.itemsById().values());
    by = headings.choose(askedBy);
    Replay replay = new Replay(run);
    Replay.requireFeasible(run.demands(), run.until());
    for (Demand demand : run.demands()) {
      Replay.Served served = replay.before(demand, run.until());
      Outcome outcome = served.outcome();
      if (run.isFinished() || run.isRanking() || hasLeft(served)) {
        all.add(
            new Grouped(
                outcome, by == null ? null : wants.mainGroup(demand, by), Wants.of(demand).size()));
      }
    }
  }

  /** As in the run's status, a demand has left once it will not see the next step. */
  private boolean hasLeft(Replay.Served served) {
    Visit visit = served.visit();
    OptionalInt patience = visit.demand().patience();
    return run.staysUntilDismissed(visit.demand())
        ? patience.isPresent() && visit.waitingSince() + patience.getAsInt() <= run.until()
        : visit.end() <= run.until();
  }

  public Page page(Selection selection, long offset, int limit) {
    List<Grouped> selected = select(selection);
    return new Page(
        selected.size(),
        offset,
        selected.stream()
            .skip(offset)
            .limit(limit)
            .map(each -> row(each, WANTED_IN_A_ROW))
            .toList());
  }

  public void writeCsv(Selection selection, OutputStream out) throws IOException {
    StepClock clock = run.scenario().clock().orElse(null);
    CsvOutput csv =
        CsvOutput.of(
            out,
            List.of(
                "demand",
                "arrival",
                "arrival_time",
                clock == null ? "stay_steps" : "stay_seconds",
                "impatient",
                "utility",
                "useful_items",
                "left_out",
                "group",
                "wants",
                "wanted"));
    for (Grouped each : select(selection)) {
      Row row = row(each, WANTED_IN_A_CELL);
      csv.write(
          List.<Object>of(
              row.demand,
              row.arrival,
              clock == null ? "" : clock.timeOf(row.arrival),
              clock == null
                  ? Long.toString(row.stay)
                  : BigDecimal.valueOf(clock.seconds(row.stay))
                      .stripTrailingZeros()
                      .toPlainString(),
              row.impatient,
              row.utility,
              row.usefulItems,
              each.isLeftOut(),
              Objects.requireNonNullElse(row.group, ""),
              row.wants,
              String.join("; ", row.wanted)));
    }
    csv.flush();
  }

  private Row row(Grouped each, int maxWanted) {
    Outcome outcome = each.outcome;
    return new Row(
        each.demand().id(),
        each.demand().arrival(),
        outcome.steps(),
        outcome.impatient(),
        outcome.utility(),
        outcome.usefulItems(),
        each.group,
        each.wants,
        wants.names(each.demand()).stream().limit(maxWanted).toList());
  }

  private List<Grouped> select(Selection selection) {
    Search search = new Search(selection.search);
    Comparator<Grouped> order = orderOf(selection.sort);
    return all.stream()
        .filter(each -> each.isLeftOut() || !selection.onlyLeftOut)
        .filter(
            each ->
                selection.minStay <= each.outcome.steps()
                    && each.outcome.steps() <= selection.maxStay)
        .filter(each -> selection.group == null || selection.group.equals(each.group))
        .filter(each -> selection.wanted == null || Wants.has(each.demand(), selection.wanted))
        .filter(each -> search.matches(each.demand().id()) || wants.match(each.demand(), search))
        .sorted(selection.descending ? order.reversed() : order)
        .toList();
  }

  private static Comparator<Grouped> orderOf(Sort sort) {
    return switch (sort) {
      case DEMAND -> {
        Map<String, String> keys = new HashMap<>();
        yield Comparator.comparing(
            each -> keys.computeIfAbsent(each.demand().id(), Outcomes::sortKey));
      }
      case ARRIVAL -> Comparator.comparingLong(each -> each.demand().arrival());
      case STAY -> Comparator.comparingLong(each -> each.outcome.steps());
      case WANTS -> Comparator.comparingInt(Grouped::wants);
      case UTILITY -> Comparator.comparingDouble(each -> each.outcome.utility());
      case GROUP ->
          Comparator.comparing(Grouped::group, Comparator.nullsLast(String.CASE_INSENSITIVE_ORDER));
    };
  }

  /** Puts each number's length before it, so that "u9" sorts before "u10". */
  private static String sortKey(String id) {
    return DIGITS
        .matcher(id.toLowerCase(Locale.ROOT))
        .replaceAll(
            number -> "0" + (char) ('a' + Math.min(number.group().length(), 25)) + number.group());
  }
}
