package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.table.TableReport.ColumnUse;
import dev.setlist.scenario.table.TableReport.Option;
import dev.setlist.scenario.table.TableReport.RoleUse;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which column of a table plays which role, and why. */
final class Layout {
  static final int ABSENT = -1;
  private static final int MAX_ALTERNATIVES = 50;

  /** A role is open while it has no reason. */
  private record Choice(@Nullable Column column, String reason) {}

  private final Input input;
  private final String file;
  private final Node options;
  private final Header header;
  private final List<Column> columns;
  private final Map<ColumnRole, Choice> choices = new LinkedHashMap<>();
  private final Map<Column, String> whyUnused = new HashMap<>();
  private final List<String> doubts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private InteractionTable.@Nullable Lack lack;

  /** Starts with the roles whose columns the scenario states. */
  Layout(Input input, Node options, Header header, List<Column> columns, List<ColumnRole> roles) {
    this.input = input;
    this.file = input.name();
    this.options = options;
    this.header = header;
    this.columns = columns;
    roles.forEach(this::want);
  }

  void want(ColumnRole role) {
    int column = role.option().isNull() ? ABSENT : stated(role);
    String reason = role.option().isNull() ? "" : "set by " + role.option().path();
    take(role, column == ABSENT ? null : columns.get(column), reason);
  }

  /** Gives open roles the columns that they had when the file was first read, and then guesses. */
  void resolve(Runnable guess) {
    for (ColumnRole role : roles()) {
      int number = input.decided("column " + role.name()).map(Integer::parseInt).orElse(ABSENT);
      if (isOpen(role) && number >= 0) {
        take(role, number == 0 ? null : columns.get(number - 1), "an earlier reading");
      }
    }
    guess.run();
    roles()
        .forEach(
            role ->
                input.decide("column " + role.name(), () -> Integer.toString(column(role) + 1)));
  }

  /** False where the columns must be guessed as the last release without layouts guessed them. */
  boolean needsEvidence() {
    return !input.predatesLayouts();
  }

  private int stated(ColumnRole role) {
    Optional<String> heading = role.statedHeading();
    if (heading.isEmpty()) {
      boolean optional = role.kind() != ColumnRole.Kind.ID || role.name().equals("user");
      boolean unwanted = optional && role.option().text().equals("none");
      return unwanted ? ABSENT : role.option().count(1, columns.size()) - 1;
    }
    List<String> names = header.names();
    int column = names.indexOf(heading.get());
    if (column < 0) {
      column = header.plainNames().indexOf(ColumnRole.normalise(heading.get()));
    }
    if (column < 0) {
      String hint = names.isEmpty() ? "; the file has no header, so give the column's number" : "";
      throw role.option()
          .error("in " + file + ", " + Spelling.unknown("column", heading.get(), names) + hint);
    }
    return column;
  }

  /** The part of the scenario that names the file. */
  Node options() {
    return options;
  }

  Header header() {
    return header;
  }

  List<Column> columns() {
    return columns;
  }

  List<ColumnRole> roles() {
    return List.copyOf(choices.keySet());
  }

  @Nullable Column get(ColumnRole role) {
    Choice choice = choices.get(role);
    return choice == null ? null : choice.column();
  }

  int column(ColumnRole role) {
    Column column = get(role);
    return column == null ? ABSENT : column.index();
  }

  /** Whether the role is wanted, and nothing has settled it yet. */
  boolean isOpen(ColumnRole role) {
    Choice choice = choices.get(role);
    return choice != null && choice.reason().isEmpty();
  }

  /** The columns that have no role. */
  List<Column> free() {
    Set<Column> taken = choices.values().stream().map(Choice::column).collect(Collectors.toSet());
    return columns.stream().filter(column -> !taken.contains(column)).toList();
  }

  List<Column> free(Predicate<Column> wanted) {
    return free().stream().filter(wanted).toList();
  }

  boolean hasColumn(Predicate<Column> wanted) {
    return columns.stream().anyMatch(wanted);
  }

  /** Settles the role, perhaps as having no column. */
  void take(ColumnRole role, @Nullable Column column, String reason) {
    choices.put(role, new Choice(column, reason));
  }

  void skip(Column column, String reason) {
    whyUnused.put(column, reason);
  }

  void doubt(String text) {
    doubts.add(text);
  }

  /** Says that the result makes little sense. This comes before all else that is said. */
  void warn(String text) {
    warnings.add(file + ": " + TableReport.WARNING + text);
  }

  List<String> warnings() {
    return warnings;
  }

  List<String> doubts() {
    return doubts;
  }

  /** Tells the user that these roles got their columns by position, if there are headings. */
  void doubtOrder(List<ColumnRole> guessed) {
    if (header.row() != null) {
      List<String> fields = guessed.stream().map(role -> role.option().path()).toList();
      String remedy = "to choose others, set " + String.join(", ", fields);
      doubt("columns with unknown names were taken in order; " + remedy);
    }
  }

  List<ColumnRole> idRoles() {
    return choices.keySet().stream().filter(role -> role.kind() == ColumnRole.Kind.ID).toList();
  }

  void requireDistinctIds() {
    List<ColumnRole> ids = idRoles();
    if (ids.stream().mapToInt(this::column).distinct().count() < ids.size()) {
      throw ids.get(0).option().error("in " + file + ", one column cannot be two ids");
    }
  }

  /** Refuses the table, and records what it lacks. */
  BadInputException lacking(InteractionTable.Lack what, String cause) {
    lack = what;
    return error(cause);
  }

  InteractionTable.@Nullable Lack lack() {
    return lack;
  }

  BadInputException error(String cause) {
    return new BadInputException(file + ": " + cause);
  }

  /** Refuses the table because the role fits several columns, and gives the flag for each. */
  BadInputException ambiguous(ColumnRole role, List<Column> candidates) {
    String names =
        candidates.stream().limit(4).map(Layout::shortName).collect(Collectors.joining(" or "));
    String doubt = "the " + role.name() + " may be column " + names;
    return error(doubt + "; choose one:" + flags(role, candidates));
  }

  private static String shortName(Column column) {
    String heading = column.heading().text();
    return heading.isEmpty() ? Integer.toString(column.index() + 1) : Spelling.quote(heading);
  }

  /** The flag that gives the role each of these columns, with the column's first value. */
  String flags(ColumnRole role, List<Column> candidates) {
    return candidates.stream()
        .limit(12)
        .map(column -> "\n  " + flag(role, column) + example(column))
        .collect(Collectors.joining());
  }

  private static String example(Column column) {
    return column.values().isEmpty()
        ? ""
        : "   (as in " + Spelling.quote(column.values().get(0).replace('\n', ' ')) + ")";
  }

  String flag(ColumnRole role, Column column) {
    return Flags.set(role.option(), option(column).value());
  }

  private Option option(Column column) {
    boolean unique = Collections.frequency(header.names(), column.heading().text()) == 1;
    return new Option(
        column.index() + 1, unique ? column.reference() : Integer.toString(column.index() + 1));
  }

  List<RoleUse> roleUses() {
    List<RoleUse> uses = new ArrayList<>();
    Set<Column> free = Set.copyOf(free());
    for (ColumnRole role : choices.keySet()) {
      Column chosen = get(role);
      List<Option> others = new ArrayList<>();
      columns.stream()
          .filter(column -> !column.equals(chosen) && column.couldBe(role))
          .sorted(
              Comparator.comparing((Column column) -> !free.contains(column))
                  .thenComparing(column -> column.is(Meaning.DETAIL, Meaning.ROW_NUMBER)))
          .limit(MAX_ALTERNATIVES)
          .map(this::option)
          .forEach(others::add);
      if (chosen != null && role.kind() != ColumnRole.Kind.ID) {
        others.add(new Option(0, "none"));
      }
      uses.add(
          new RoleUse(
              role.name(), role.option().path(), chosen == null ? null : option(chosen), others));
    }
    return uses;
  }

  /** For example {@code user = column 1 "who", no count}. */
  String describe(Predicate<ColumnRole> quietIfAbsent) {
    StringJoiner text = new StringJoiner(", ");
    for (ColumnRole role : choices.keySet()) {
      Column column = get(role);
      if (column != null || !quietIfAbsent.test(role)) {
        text.add(column == null ? "no " + role.name() : role.name() + " = " + column.name());
      }
    }
    return text.toString();
  }

  List<ColumnUse> uses() {
    return columns.stream().map(this::use).toList();
  }

  private ColumnUse use(Column column) {
    String role = null;
    String reason = whyUnused.getOrDefault(column, column.whyUnused());
    for (Map.Entry<ColumnRole, Choice> choice : choices.entrySet()) {
      if (role == null && column.equals(choice.getValue().column())) {
        role = choice.getKey().name();
        reason = choice.getValue().reason();
      }
    }
    return new ColumnUse(column.index() + 1, column.heading().text(), column.looks(), role, reason);
  }
}
