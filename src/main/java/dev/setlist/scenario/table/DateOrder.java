package dev.setlist.scenario.table;

import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Settles whether a date such as 01/02/2026 has the day or the month first. */
final class DateOrder {
  private static final List<String> ORDERS = List.of("day-first", "month-first");

  private DateOrder() {}

  /** Searches the whole of the columns for a date that reads one way only, such as 13/01/2024. */
  static boolean isDayFirst(Table table, IntStream candidates, Node stated) {
    Layout layout = table.layout();
    if (!stated.isNull()) {
      return stated.choice("order", ORDERS).equals("day-first");
    }
    int[] columns =
        candidates.filter(c -> c >= 0 && mayBeDoubtful(layout.columns().get(c))).toArray();
    if (columns.length == 0) {
      return true;
    }
    return table.input().decideWhether("day first", () -> search(table, columns, stated));
  }

  private static boolean search(Table table, int[] columns, Node stated) {
    List<Boolean> settled = new ArrayList<>();
    List<String> doubtful = new ArrayList<>();
    table.readWhile(
        LoadListener.SILENT,
        row -> {
          for (int column : columns) {
            TimeText time = TimeText.split(row.cell(column));
            Optional<LocalDate> one = time.day(true);
            Optional<LocalDate> other = time.day(false);
            if (one.isPresent() != other.isPresent()) {
              settled.add(one.isPresent());
            } else if (doubtful.isEmpty() && !one.equals(other)) {
              String found = "line " + row.line() + " has " + Spelling.quote(time.date());
              doubtful.add(
                  found + ", which may be " + one.orElseThrow() + " or " + other.orElseThrow());
            }
          }
          return settled.isEmpty();
        });
    if (settled.isEmpty() && !doubtful.isEmpty()) {
      String flags = Flags.choices(stated, ORDERS);
      throw table
          .layout()
          .error(doubtful.get(0) + ", and no other date settles it; choose one:" + flags);
    }
    return settled.isEmpty() || settled.get(0);
  }

  private static boolean mayBeDoubtful(Column column) {
    return column.values().stream()
        .limit(Column.ENOUGH_ROWS)
        .anyMatch(value -> value.matches("(\\S+ )?\\d\\d?[-/.] ?\\d\\d?[-/.].*"));
  }
}
