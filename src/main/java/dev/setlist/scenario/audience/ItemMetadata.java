package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Table;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gives items their names, groups and lengths from a table. */
final class ItemMetadata {

  /**
   * A year in brackets anywhere, as in "Heat (1995) (V)", "Heat (1995/II)" or "Lost (2004-2010)".
   */
  private static final Pattern BRACKETED_YEAR =
      Pattern.compile(
          "[(\\[]\\s*([12]\\d\\d)\\d(?:/[IVX]+|\\s*[-\\u2013]\\s*+\\d{0,4})?\\s*+[)\\]]");

  private static final Pattern YEAR =
      Pattern.compile("(?<!\\d)([12]\\d\\d)\\d(?:\\)\\s*$|$|-\\d\\d-)");

  /** A heading of groups, its column, and the part of the cell that is the group. */
  private record Grouping(ColumnRole role, UnaryOperator<String> part, boolean isList) {
    static Grouping read(String heading, Node node) {
      Node column = node.isObject() ? node.only("column", "take").get("column") : node;
      if (column.isNull()) {
        throw column.error("is missing; name the column that holds the groups");
      }
      ColumnRole role = new ColumnRole(heading, column, ColumnRole.Kind.OPTIONAL_TEXT, Set.of());
      String take =
          node.isObject() && node.has("take")
              ? node.get("take").choice("part", List.of("whole", "first", "each", "decade"))
              : "whole";
      return new Grouping(
          role,
          switch (take) {
            case "first" -> cell -> cell.split("[|;,]", 2)[0].strip();
            case "decade" -> ItemMetadata::decade;
            default -> cell -> cell;
          },
          take.equals("each"));
    }
  }

  private ItemMetadata() {}

  static List<Field> fields() {
    return DataFiles.tableFields(
        /* required= */ true,
        ColumnRole.field("id", "The column of item ids."),
        ColumnRole.field("label", "The column of names, or none."),
        Field.optional("duration", Schema.defined("durationColumn"), "The column of lengths."),
        Field.optional(
            "groups",
            Schema.mapOf(Schema.defined("groupColumn")),
            "For each heading, the column that holds the group."));
  }

  static List<Item> add(
      Node details, List<Item> items, boolean drawsDurations, AudienceContext context) {
    details.only(fields().stream().map(Field::name).toList());
    ColumnRole id =
        ColumnRole.of("id", details, ColumnRole.Kind.ID, "id node " + ColumnRole.ITEM_NAMES);
    ColumnRole label =
        ColumnRole.of("label", details, ColumnRole.Kind.OPTIONAL_TEXT, "label name title");
    List<Grouping> groupings = new ArrayList<>();
    Map<String, Node> headings = details.get("groups").or(Map.of(), Node::fields);
    headings.forEach((heading, node) -> groupings.add(Grouping.read(heading, node)));
    Optional<LengthColumn> lengths =
        details
            .get("duration")
            .or(Optional.empty(), node -> Optional.of(new LengthColumn(node, context)));
    List<ColumnRole> roles = new ArrayList<>(List.of(id, label));
    groupings.forEach(grouping -> roles.add(grouping.role()));
    lengths.ifPresent(column -> roles.add(column.role()));
    Table table = Table.open(context.files().find(details), details, roles);
    Map<String, Item> described = new LinkedHashMap<>();
    items.forEach(item -> described.put(item.id(), item));
    Set<String> seen = new HashSet<>();
    table.forEach(
        context.listener(),
        row -> {
          Item item = described.get(row.cell(table.column(id)));
          if (item == null || !seen.add(item.id())) {
            table.leaveOut(item == null ? "for items that are not in the catalog" : "repeated", 1);
            return;
          }
          Map<String, List<String>> groups = item.allGroups();
          for (Grouping grouping : groupings) {
            String group = grouping.part().apply(row.cell(table.column(grouping.role())));
            if (!group.isEmpty()) {
              groups.put(
                  grouping.role().name(),
                  grouping.isList()
                      ? Stream.of(group.split("[|;,]", -1))
                          .map(String::strip)
                          .filter(part -> !part.isEmpty())
                          .toList()
                      : List.of(group));
            }
          }
          lengths.ifPresent(column -> column.add(item.id(), row, table));
          String name = row.cell(table.column(label));
          described.put(
              item.id(), (name.isEmpty() ? item : item.withLabel(name)).withAllGroups(groups));
        });
    table.report(context.listener());
    List<Item> all = List.copyOf(described.values());
    return lengths.isEmpty() ? all : lengths.get().apply(all, drawsDurations);
  }

  /** {@code 1990s} for a year, a date, or a title with its year, as "Heat (1995)" is. */
  private static String decade(String cell) {
    return BRACKETED_YEAR
        .matcher(cell)
        .results()
        .reduce((earlier, later) -> later)
        .or(() -> YEAR.matcher(cell).results().findFirst())
        .map(year -> year.group(1) + "0s")
        .orElse("");
  }
}
