package dev.setlist.scenario.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.scenario.track.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes rows as UTF-8 CSV in which a spreadsheet finds no formula. */
public final class CsvOutput {
  /** A spreadsheet may drop spaces before it looks for a formula. */
  private static final Pattern FORMULA_START =
      Pattern.compile("[\\t\\r]|[\\s\\p{Z}\\p{Cf}]*+[-=+@]");

  private static final Pattern NEGATIVE = Pattern.compile("-\\d++(\\.\\d++)?([eE][-+]?\\d++)?");

  private final CsvWriter csv;

  private final @Nullable StepClock clock;

  /** Whether it has a row for each item played, and not for each step. */
  private final boolean isSchedule;

  private CsvOutput(
      OutputStream out, @Nullable StepClock clock, boolean isSchedule, List<String> header) {
    this.clock = clock;
    this.isSchedule = isSchedule;
    csv = CsvWriter.builder().build(out);
    csv.writeRecord(header);
  }

  public static CsvOutput of(OutputStream out, List<String> header) {
    return new CsvOutput(out, null, false, header.stream().map(CsvOutput::text).toList());
  }

  /** A row for each step. */
  public static CsvOutput ofPicks(OutputStream out, Scenario scenario) {
    return new CsvOutput(out, scenario.clock().orElse(null), false, pickHeadings(scenario));
  }

  /** A row for each pick that placed an item, with the item's artist, title and path. */
  public static CsvOutput ofSchedule(OutputStream out, Scenario scenario) {
    List<String> header = new ArrayList<>(pickHeadings(scenario));
    header.addAll(List.of("artist", "title", "path"));
    return new CsvOutput(out, scenario.clock().orElse(null), true, header);
  }

  private static List<String> pickHeadings(Scenario scenario) {
    String length = scenario.clock().isEmpty() ? "length_steps" : "length_seconds";
    return List.of("step", "item", "label", "gain", "served", "time", length);
  }

  public static CsvOutput ofOutcomes(OutputStream out, Scenario scenario) {
    return new CsvOutput(
        out,
        scenario.clock().orElse(null),
        false,
        List.of(
            "demand",
            "arrival",
            "budget",
            "leaves",
            "weight",
            "utility",
            "useful_items",
            "failure",
            "steps",
            "impatient",
            "arrival_time",
            "leaving_time"));
  }

  public void write(Pick pick) {
    Item item = pick.item();
    if (isSchedule && item == null) {
      return;
    }
    List<String> cells =
        new ArrayList<>(
            List.of(
                Long.toString(pick.step()),
                item == null ? "" : text(item.id()),
                item == null ? "" : text(item.label()),
                Double.toString(pick.gain()),
                Integer.toString(pick.served()),
                time(pick.step()),
                item == null ? "" : length(item)));
    if (isSchedule && item != null) {
      Track track = Track.of(item);
      cells.addAll(List.of(text(track.artist()), text(track.title()), text(track.file())));
    }
    csv.writeRecord(cells);
  }

  public void write(Outcome outcome) {
    Demand demand = outcome.demand();
    csv.writeRecord(
        text(demand.id()),
        Long.toString(demand.arrival()),
        demand.hasBudget() ? Integer.toString(demand.budget()) : "",
        demand.leaves().isPresent() ? Long.toString(demand.leaves().getAsLong()) : "",
        Double.toString(demand.weight()),
        Double.toString(outcome.utility()),
        Integer.toString(outcome.usefulItems()),
        text(Objects.requireNonNullElse(outcome.failure(), "")),
        Long.toString(outcome.steps()),
        Boolean.toString(outcome.impatient()),
        time(demand.arrival()),
        time(demand.arrival() + outcome.steps()));
  }

  private String time(long step) {
    return clock == null ? "" : clock.timeOf(step);
  }

  private String length(Item item) {
    return clock == null
        ? Integer.toString(item.duration())
        : BigDecimal.valueOf(clock.seconds(item.duration())).stripTrailingZeros().toPlainString();
  }

  /** A row of texts and numbers. NaN leaves its cell empty. */
  public void write(List<Object> cells) {
    csv.writeRecord(
        cells.stream()
            .map(
                cell ->
                    cell instanceof String words
                        ? text(words)
                        : cell.equals(Double.NaN) ? "" : cell.toString())
            .toList());
  }

  public void flush() throws IOException {
    csv.flush();
  }

  /** A negative number is no formula, and an apostrophe would make its column text. */
  private static String text(String cell) {
    return FORMULA_START.matcher(cell).lookingAt() && !NEGATIVE.matcher(cell).matches()
        ? "'" + cell
        : cell;
  }
}
