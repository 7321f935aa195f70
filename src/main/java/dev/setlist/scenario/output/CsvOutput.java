package dev.setlist.scenario.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes rows as UTF-8 CSV in which a spreadsheet finds no formula. */
public final class CsvOutput {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private final CsvWriter csv;

  private final @Nullable StepClock clock;

  private CsvOutput(OutputStream out, @Nullable StepClock clock, String... header) {
    this.clock = clock;
    csv = CsvWriter.builder().build(out);
    csv.writeRecord(header);
  }

  public static CsvOutput of(OutputStream out, List<String> header) {
    return new CsvOutput(out, null, header.stream().map(CsvOutput::text).toArray(String[]::new));
  }

  public static CsvOutput ofPicks(OutputStream out, Scenario scenario) {
    StepClock clock = scenario.clock().orElse(null);
    return new CsvOutput(
        out,
        clock,
        "step",
        "item",
        "label",
        "gain",
        "served",
        "time",
        clock == null ? "length_steps" : "length_seconds");
  }

  public static CsvOutput ofOutcomes(OutputStream out, Scenario scenario) {
    return new CsvOutput(
        out,
        scenario.clock().orElse(null),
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
        "leaving_time");
  }

  public void write(Pick pick) {
    Item item = pick.item();
    csv.writeRecord(
        Long.toString(pick.step()),
        item == null ? "" : text(item.id()),
        item == null ? "" : text(item.label()),
        Double.toString(pick.gain()),
        Integer.toString(pick.served()),
        time(pick.step()),
        item == null ? "" : length(item));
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

  private static String text(String cell) {
    return !cell.isEmpty() && FORMULA_STARTS.indexOf(cell.charAt(0)) >= 0 ? "'" + cell : cell;
  }
}
