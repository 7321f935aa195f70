package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where a table's data starts, and which row names its columns. */
final class Header {
  private static final int MAX_TITLE_ROWS = 20;

  private final Sample sample;
  private final int first;
  private final @Nullable Row row;
  private final List<String> names;
  private final Map<String, Heading> headings = new HashMap<>();
  private final List<String> plainNames = new ArrayList<>();
  private boolean doubtful;

  /**
   * @param option the scenario's field that says whether there is a header
   */
  Header(Sample sample, List<ColumnRole> roles, Node option, Input input) {
    this.sample = sample;
    List<Row> rows = sample.rows();
    boolean current = !input.isFirstRelease();
    boolean stated = sample.hasStatedHeader();
    boolean mayHaveHeader = option.or(true, Node::flag);
    boolean lacksCorner =
        !stated
            && input.decideWhether("row names", () -> current && mayHaveHeader && lacksCorner());
    OptionalInt named =
        stated || lacksCorner
            ? OptionalInt.of(0)
            : mayHaveHeader ? findNamed(roles, current) : OptionalInt.empty();
    first =
        stated
            ? 0
            : Integer.parseInt(
                input.decide(
                    "titles", () -> Integer.toString(named.orElseGet(this::firstFullRow))));
    BooleanSupplier guess =
        () ->
            named.isPresent()
                || (option.isNull()
                    ? (current && looksLikeHeader()) || guessHeader()
                    : mayHaveHeader);
    row = stated || input.decideWhether("header", guess) ? rows.get(first) : null;
    names =
        row == null
            ? List.of()
            : Stream.concat(lacksCorner ? Stream.of("") : Stream.empty(), row.cells().stream())
                .toList();
  }

  private OptionalInt findNamed(List<ColumnRole> roles, boolean current) {
    return IntStream.range(0, Math.min(sample.rows().size(), MAX_TITLE_ROWS))
        .filter(i -> namesRoles(sample.rows().get(i), roles) || (current && hasKnownHeadings(i)))
        .findFirst();
  }

  /** The row as the file has it, or null if there is no header. */
  @Nullable Row row() {
    return row;
  }

  /** The heading of each column; empty if there is no header. */
  List<String> names() {
    return names;
  }

  /** The headings in lower case and without punctuation. */
  List<String> plainNames() {
    if (plainNames.size() < names.size()) {
      names.forEach(name -> plainNames.add(ColumnRole.normalise(name)));
    }
    return plainNames;
  }

  /** The line of the header, or of the first row of data where there is none. */
  long firstLine() {
    return sample.rows().get(first).line();
  }

  /** How many cells a row has. */
  int width() {
    return row == null ? sample.width() : names.size();
  }

  /** The sampled rows of data. */
  List<Row> body() {
    return sample.rows().subList(first + (row == null ? 0 : 1), sample.rows().size());
  }

  /** The sampled cells of one column that hold anything. */
  List<String> filledCells(int column) {
    return body().stream().map(data -> data.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  Heading heading(int column) {
    return names.isEmpty()
        ? Heading.NONE
        : headings.computeIfAbsent(names.get(column), Heading::of);
  }

  /** Whether the header is 0, 1, 2 and so on, as a data frame without column names writes it. */
  boolean isNumbered() {
    return row != null && isNumbered(names);
  }

  Optional<String> doubt(Node option) {
    if (!doubtful) {
      return Optional.empty();
    }
    String taken = "line " + firstLine() + " was taken as " + (row == null ? "data" : "the header");
    return Optional.of(taken + "; if it is not, set " + option.path() + " to " + (row == null));
  }

  private static boolean namesRoles(Row row, List<ColumnRole> roles) {
    Set<String> headings =
        row.cells().stream().map(ColumnRole::normalise).collect(Collectors.toSet());
    List<String> stated =
        roles.stream()
            .flatMap(role -> role.statedHeading().stream())
            .map(ColumnRole::normalise)
            .toList();
    if (!stated.isEmpty() && headings.containsAll(stated) && row.width() > 1) {
      return true;
    }
    return row.cells().stream()
                .filter(
                    cell -> !cell.isEmpty() && roles.stream().anyMatch(role -> role.fit(cell) > 0))
                .count()
            > 1
        && row.cells().stream().noneMatch(Decimals::looksNumeric);
  }

  /** Names such as "Time" and "Track" are also titles, so no row of data may come before. */
  private boolean hasKnownHeadings(int index) {
    List<String> cells = sample.rows().get(index).cells();
    List<Row> above = sample.rows().subList(0, index);
    long fullAbove = above.stream().filter(each -> each.width() >= sample.width()).count();
    if (cells.size() < sample.width() - 1
        || cells.stream().anyMatch(Header::isValue)
        || fullAbove > 1) {
      return false;
    }
    List<Heading> known =
        cells.stream()
            .filter(cell -> !cell.isEmpty())
            .map(Heading::of)
            .filter(heading -> !heading.is(Heading.Meaning.UNKNOWN))
            .toList();
    return known.size() > 1 && known.stream().anyMatch(Header::isSureId) && !recurs(index);
  }

  private static boolean isSureId(Heading heading) {
    return heading.namesUserOrItem() && (heading.exact() || heading.isId());
  }

  private static boolean isValue(String cell) {
    return Decimals.looksNumeric(cell) || TimeText.looksLikeTime(cell);
  }

  /** Whether a cell of this row comes again below it, other than in a repeat of the whole row. */
  private boolean recurs(int index) {
    Row top = sample.rows().get(index);
    int[] words =
        IntStream.range(0, top.width())
            .filter(c -> !top.cell(c).isEmpty() && !isValue(top.cell(c)))
            .toArray();
    return sample.rows().stream()
        .skip(index + 1L)
        .filter(below -> !below.cells().equals(top.cells()))
        .anyMatch(below -> IntStream.of(words).anyMatch(c -> top.cell(c).equals(below.cell(c))));
  }

  /** R writes a name before each row, and no heading for these names. */
  private boolean lacksCorner() {
    List<Row> rows = sample.rows();
    if (sample.hasStatedHeader() || rows.size() < 3 || rows.get(0).width() < 2) {
      return false;
    }
    Row top = rows.get(0);
    List<Row> below = rows.subList(1, rows.size());
    if (below.stream().anyMatch(next -> next.cells().size() != top.cells().size() + 1)
        || below.stream().allMatch(next -> next.width() <= top.width())
        || top.cells().stream().anyMatch(Header::isValue)) {
      return false;
    }
    List<Column> columns =
        IntStream.rangeClosed(0, top.width())
            .mapToObj(c -> new Column(c, Heading.NONE, below))
            .toList();
    boolean named = top.cells().stream().map(Heading::of).anyMatch(Header::isSureId);
    boolean numbered =
        columns.get(0).kind() == Column.Kind.WHOLE && columns.get(1).uniqueShare() < 1;
    return columns.get(0).uniqueShare() == 1
        && (named || !sample.dialect().equals(Dialect.SPACE) || sample.startsWithQuote())
        && (numbered
            || (named
                ? sample.startsWithQuote()
                : columns.stream().skip(1).allMatch(Column::isNumeric)));
  }

  /** Skips titles, which a spreadsheet pads with empty cells. */
  private int firstFullRow() {
    return IntStream.range(0, sample.rows().size())
        .filter(i -> !isTitle(sample.rows().get(i)))
        .findFirst()
        .orElse(0);
  }

  /** A row of the wrong width that holds only single words is data, and is refused as such. */
  private boolean isTitle(Row row) {
    Row mended = sample.dialect().mend(row, sample.width());
    boolean prose =
        sample.dialect().equals(Dialect.SPACE)
            || row.cells().stream().anyMatch(cell -> cell.contains(" "));
    return mended.cells().stream().filter(cell -> !cell.isEmpty()).count() < 2
        || (mended.cells().size() != sample.width() && prose);
  }

  /** Headers of matrices and data frames, and headers above times or above yes and no. */
  private boolean looksLikeHeader() {
    Row top = sample.rows().get(first);
    List<Row> below = sample.rows().subList(first + 1, sample.rows().size());
    Column corner = new Column(0, Heading.of(top.cell(0)), below);
    if (top.cell(0).isEmpty() && corner.missingShare() == 0 && !below.isEmpty()) {
      return isNumbered(top.cells()) || corner.uniqueShare() == 1;
    }
    if (isSureId(corner.heading()) && !recurs(first)) {
      return true;
    }
    boolean numbered = isNumbered(top.cells());
    if (!numbered && top.cells().stream().anyMatch(Header::isValue)) {
      return false;
    }
    return differsInKind(top, below, numbered);
  }

  private static boolean differsInKind(Row top, List<Row> below, boolean numbered) {
    for (int c = 0; c < top.width(); c++) {
      Column.Kind kind = new Column(c, Heading.NONE, below).kind();
      boolean differs =
          kind == Column.Kind.TIME
              || (numbered
                  ? kind == Column.Kind.TEXT && below.size() > 1
                  : kind == Column.Kind.BOOLEAN
                      && top.cell(c).length() > 1
                      && Cells.truth(top.cell(c)).isEmpty());
      if (differs && !Cells.isMissing(top.cell(c))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNumbered(List<String> cells) {
    int start = cells.get(0).isEmpty() ? 1 : 0;
    return cells.size() > start + 1
        && IntStream.range(start, cells.size())
            .allMatch(c -> cells.get(c).equals(Integer.toString(c - start)));
  }

  /** A header is a row of words above a column of numbers. */
  private boolean guessHeader() {
    Row top = sample.rows().get(first);
    List<Row> below = sample.rows().subList(first + 1, sample.rows().size());
    if (top.cells().stream().anyMatch(Decimals::looksNumeric)) {
      return false;
    }
    for (int column = 0; column < top.width(); column++) {
      int at = column;
      if (!top.cell(at).isEmpty()
          && Decimals.areNumeric(below.stream().map(next -> next.cell(at)).toList())) {
        doubtful = true;
        return true;
      }
    }
    doubtful =
        below.stream()
            .noneMatch(
                next -> next.cell(0).equals(top.cell(0)) || next.cell(1).equals(top.cell(1)));
    return false;
  }
}
