package dev.setlist.scenario.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;

/** Writes rows as UTF-8 CSV in which a spreadsheet finds no formula. */
public final class CsvOutput {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private final CsvWriter csv;

  private CsvOutput(OutputStream out, String... header) {
    csv = CsvWriter.builder().build(out);
    csv.writeRecord(header);
  }

  public static CsvOutput of(OutputStream out, List<String> header) {
    return new CsvOutput(out, header.stream().map(CsvOutput::text).toArray(String[]::new));
  }

  public static CsvOutput ofPicks(OutputStream out) {
    return new CsvOutput(out, "step", "item", "label", "gain", "served");
  }

  public static CsvOutput ofOutcomes(OutputStream out) {
    return new CsvOutput(
        out,
        "demand",
        "arrival",
        "budget",
        "leaves",
        "weight",
        "utility",
        "useful_items",
        "failure");
  }

  public void write(Pick pick) {
    Item item = pick.item();
    csv.writeRecord(
        Long.toString(pick.step()),
        item == null ? "" : text(item.id()),
        item == null ? "" : text(item.label()),
        Double.toString(pick.gain()),
        Integer.toString(pick.served()));
  }

  public void write(Outcome outcome) {
    Demand demand = outcome.demand();
    csv.writeRecord(
        text(demand.id()),
        Long.toString(demand.arrival()),
        Integer.toString(demand.budget()),
        demand.leaves().isPresent() ? Long.toString(demand.leaves().getAsLong()) : "",
        Double.toString(demand.weight()),
        Double.toString(outcome.utility()),
        Integer.toString(outcome.usefulItems()),
        text(Objects.requireNonNullElse(outcome.failure(), "")));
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
