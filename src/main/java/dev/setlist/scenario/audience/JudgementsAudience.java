package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Node;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The intents of TREC's diversity judgements: rows of topic, subtopic, page and grade. Each
 * subtopic is a demand that likes the pages graded above a threshold.
 */
final class JudgementsAudience {
  static final List<String> FIELDS =
      Audiences.join(
          DataFiles.FIELDS,
          Audiences.join(
              List.of("topics", "gradeAbove", "topic", "subtopic", "page", "grade"),
              Table.OPTIONS));

  /** TREC gives this subtopic to a query that has just one intent. */
  private static final String UNDIVIDED = "0";

  private JudgementsAudience() {}

  static Population read(Node audience, AudienceContext setting) {
    Set<String> chosen =
        Set.copyOf(
            audience
                .get("topics")
                .or(
                    List.of(),
                    node -> node.isList() ? node.list(Node::text) : List.of(node.text())));
    int threshold = audience.get("gradeAbove").countOr(0, 0, 100);
    List<ColumnRole> roles =
        List.of(
            ColumnRole.of("topic", audience, ColumnRole.Kind.ID, "topic query qid"),
            ColumnRole.of("subtopic", audience, ColumnRole.Kind.ID, "subtopic intent"),
            ColumnRole.of("page", audience, ColumnRole.Kind.ID, "page doc docno document"),
            ColumnRole.of(
                "grade", audience, ColumnRole.Kind.ID, "grade relevance rel judgement judgment"));
    Table table = Table.open(setting.files().find(audience), audience, roles);
    int[] columns = roles.stream().mapToInt(table::column).toArray();
    Map<String, Set<String>> intents = new LinkedHashMap<>();
    table.forEach(
        setting.listener(),
        row -> {
          String topic = row.cell(columns[0]);
          String subtopic = row.cell(columns[1]);
          boolean relevant = grade(row.cell(columns[3])) > threshold;
          if (!chosen.isEmpty() && !chosen.contains(topic)) {
            table.leaveOut("of other topics", 1);
          } else if (chosen.isEmpty() && subtopic.equals(UNDIVIDED)) {
            table.leaveOut("of topics with no subtopics", 1);
          } else if (!relevant) {
            table.leaveOut("not relevant", 1);
          } else if (!intents
              .computeIfAbsent(topic + "." + subtopic, id -> new LinkedHashSet<>())
              .add(row.cell(columns[2]))) {
            table.leaveOut("repeated", 1);
          }
        });
    for (String topic : new TreeSet<>(chosen)) {
      if (intents.keySet().stream().noneMatch(id -> id.startsWith(topic + "."))) {
        throw audience
            .get("topics")
            .error(
                "no page is relevant to the topic "
                    + Spelling.quote(topic)
                    + "; write several as [201, 202]");
      }
    }
    table.report(setting.listener());
    return Population.liking(intents);
  }

  /** Junk pages have negative grades. */
  private static int grade(String cell) {
    if (!cell.matches("[-+]?\\d{1,9}([.,]0*)?")) {
      throw new BadInputException("grade: must be a whole number, not " + Spelling.quote(cell));
    }
    return Integer.parseInt(cell.replaceFirst("[.,].*", ""));
  }
}
