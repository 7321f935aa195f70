package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a table's data starts, and which column plays which role. */
final class Layout {
  static final int ABSENT = -1;

  private static final int MAX_TITLE_ROWS = 20;
  private static final Pattern NEVER_WANTED =
      Pattern.compile("id|index|row|year|ts|.*(time|timestamp|date)(ms|utc)?");

  private final Sample sample;
  private final List<ColumnRole> roles;
  private final int first;
  private final @Nullable Row header;
  private final List<Row> body;
  private final int[] columns;
  private boolean headerIsDoubtful;
  private boolean columnsAreGuessed;

  Layout(String file, Sample sample, List<ColumnRole> roles, Node headerOption) {
    this.sample = sample;
    this.roles = roles;
    List<Row> rows = sample.rows();
    boolean mayHaveHeader = headerOption.or(true, Node::flag);
    OptionalInt named =
        sample.hasStatedHeader()
            ? OptionalInt.of(0)
            : IntStream.range(0, mayHaveHeader ? Math.min(rows.size(), MAX_TITLE_ROWS) : 0)
                .filter(i -> namesRoles(rows.get(i)))
                .findFirst();
    first = named.orElseGet(this::firstFullRow);
    boolean hasHeader =
        named.isPresent() || (headerOption.isNull() ? guessHeader() : mayHaveHeader);
    header = hasHeader ? rows.get(first) : null;
    body = rows.subList(first + (hasHeader ? 1 : 0), rows.size());
    columns = new int[roles.size()];
    Arrays.setAll(columns, role -> statedOrNamedColumn(file, roles.get(role)));
    placeTheRest(file);
  }

  @Nullable Row header() {
    return header;
  }

  /** The line of the header, or of the first row of data where there is none. */
  long firstLine() {
    return sample.rows().get(first).line();
  }

  /** How many cells a row has. */
  int width() {
    return header == null ? sample.width() : header.cells().size();
  }

  int column(ColumnRole role) {
    return columns[roles.indexOf(role)];
  }

  /** The sampled cells of a column that hold anything. */
  List<String> cells(int column) {
    return body.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  String describe() {
    StringJoiner taken = new StringJoiner(", ");
    for (ColumnRole role : roles) {
      int column = column(role);
      String heading =
          header == null || column == ABSENT ? "" : " " + Spelling.quote(header.cell(column));
      taken.add(
          column == ABSENT
              ? "no " + role.name()
              : role.name() + " = column " + (column + 1) + heading);
    }
    return taken.toString();
  }

  List<String> doubts(Node headerOption) {
    List<String> doubts = new ArrayList<>();
    if (headerIsDoubtful) {
      doubts.add(
          String.format(
              Locale.ROOT,
              "line %d was taken as %s; if it is not, set %s to %b",
              firstLine(),
              header == null ? "data" : "the header",
              headerOption.path(),
              header == null));
    }
    if (columnsAreGuessed) {
      String options =
          roles.stream().map(role -> role.option().path()).collect(Collectors.joining(", "));
      doubts.add(
          "columns with unknown names were taken in order; to choose others, set " + options);
    }
    return doubts;
  }

  private boolean namesRoles(Row row) {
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
                .filter(cell -> roles.stream().anyMatch(role -> role.fit(cell) > 0))
                .count()
            > 1
        && row.cells().stream().noneMatch(Decimals::looksNumeric);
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

  /** A header is a row of words above a column of numbers. */
  private boolean guessHeader() {
    Row top = sample.rows().get(first);
    List<Row> below = sample.rows().subList(first + 1, sample.rows().size());
    if (top.cells().stream().anyMatch(Decimals::looksNumeric)) {
      return false;
    }
    for (int column = 0; column < top.width(); column++) {
      int at = column;
      if (!top.cell(at).isEmpty() && isNumeric(below.stream().map(row -> row.cell(at)).toList())) {
        headerIsDoubtful = true;
        return true;
      }
    }
    headerIsDoubtful =
        below.stream()
            .noneMatch(row -> row.cell(0).equals(top.cell(0)) || row.cell(1).equals(top.cell(1)));
    return false;
  }

  private static boolean isNumeric(List<String> cells) {
    return 2 * cells.stream().filter(Decimals::looksNumeric).count() > cells.size();
  }

  private int statedOrNamedColumn(String file, ColumnRole role) {
    Optional<String> stated = role.statedHeading();
    if (stated.isPresent()) {
      List<String> headings = header == null ? List.of() : header.cells();
      int column = headings.indexOf(stated.get());
      column =
          column >= 0
              ? column
              : headings.stream()
                  .map(ColumnRole::normalise)
                  .toList()
                  .indexOf(ColumnRole.normalise(stated.get()));
      if (column < 0) {
        String hint = header == null ? "; the file has no header, so give the column's number" : "";
        throw role.option()
            .error("in " + file + ", " + Spelling.unknown("column", stated.get(), headings) + hint);
      }
      return column;
    }
    if (!role.option().isNull()) {
      boolean unwanted = role.kind() != ColumnRole.Kind.ID && role.option().text().equals("none");
      return unwanted ? ABSENT : role.option().count(1, width()) - 1;
    }
    return header == null ? ABSENT : bestFit(file, role, header);
  }

  private static int bestFit(String file, ColumnRole role, Row header) {
    int best = header.cells().stream().mapToInt(role::fit).max().orElse(0);
    int[] fitting =
        IntStream.range(0, header.width())
            .filter(c -> best > 0 && role.fit(header.cell(c)) == best)
            .toArray();
    if (fitting.length > 1) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s:%d: the %s may be column %s or %s; set %s to one of them",
              file,
              header.line(),
              role.name(),
              Spelling.quote(header.cell(fitting[0])),
              Spelling.quote(header.cell(fitting[1])),
              role.option().path()));
    }
    return fitting.length == 0 ? ABSENT : fitting[0];
  }

  /** Gives the roles that nothing names the columns that are left, in order. */
  private void placeTheRest(String file) {
    for (int index = 0; index < columns.length; index++) {
      ColumnRole role = roles.get(index);
      if (columns[index] == ABSENT && role.option().isNull()) {
        int next = IntStream.range(0, width()).filter(this::isFree).findFirst().orElse(ABSENT);
        boolean fits =
            next != ABSENT
                && (role.kind() != ColumnRole.Kind.OPTIONAL_NUMBER || isNumeric(cells(next)));
        if (!fits && role.kind() == ColumnRole.Kind.ID) {
          throw new BadInputException(
              file
                  + ": no column is left for the "
                  + role.name()
                  + "; set "
                  + role.option().path());
        }
        columns[index] = fits ? next : ABSENT;
        columnsAreGuessed |= fits && header != null;
      }
    }
    long used = Arrays.stream(columns).filter(column -> column != ABSENT).count();
    long ids = roles.stream().filter(role -> role.kind() == ColumnRole.Kind.ID).count();
    if (used > 1 && Arrays.stream(columns).limit(ids).distinct().count() < ids) {
      throw roles.get(0).option().error("in " + file + ", one column cannot be two ids");
    }
  }

  private boolean isFree(int column) {
    if (Arrays.stream(columns).anyMatch(taken -> taken == column)) {
      return false;
    }
    if (header == null) {
      return !cells(column).isEmpty();
    }
    String heading = ColumnRole.normalise(header.cell(column));
    return !heading.isEmpty() && !NEVER_WANTED.matcher(heading).matches();
  }
}
