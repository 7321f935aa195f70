package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Table;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The intents of TREC's diversity judgements: rows of topic, subtopic, page and grade. Each
 * subtopic is a demand that likes the pages graded above a threshold.
 */
public final class JudgementsAudience extends AbstractExtension implements AudienceSource {

  /** TREC gives this subtopic to a query that has just one intent. */
  private static final String UNDIVIDED = "0";

  public JudgementsAudience() {
    super(
        "judgements",
        "subtopics of TREC diversity judgements, which like their relevant pages",
        "{type: judgements, file: qrels.txt}");
  }

  @Override
  public Map<String, String> exampleFiles() {
    return Map.of("qrels.txt", "201 1 a 3\n201 1 b 1\n201 2 b 4\n201 2 c 0\n");
  }

  @Override
  public List<Field> fields() {
    return DataFiles.tableFields(
        /* required= */ true,
        Field.optional(
            "topics",
            Schema.anyOf(Schema.ID, Schema.listOf(Schema.ID)),
            "The queries to take. Default: all that have subtopics."),
        Field.optional(
            "gradeAbove",
            Schema.wholeNumber(0, 100),
            "A page is liked if its grade is above this. Default 0."),
        ColumnRole.field("topic", "The column of topics."),
        ColumnRole.field("subtopic", "The column of subtopics."),
        ColumnRole.field("page", "The column of pages."),
        ColumnRole.field("grade", "The column of grades."),
        Field.optional(
            "maxGrade",
            Schema.wholeNumber(1, 100),
            "The top of the grading scale. A page's strength is (2^grade - 1) /"
                + " 2^maxGrade. Default 4."));
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    Node topics = audience.get("topics");
    Set<String> chosen =
        topics.isList()
            ? Set.copyOf(topics.texts())
            : topics.or(Set.of(), node -> Set.of(node.text()));
    int threshold = audience.get("gradeAbove").countOr(0, 0, 100);
    boolean graded = Audiences.needsStrengths(audience);
    Node maxGradeField = audience.get("maxGrade");
    int maxGrade = maxGradeField.countOr(4, 1, 100);
    boolean limitsGrades = graded || !maxGradeField.isNull();
    List<ColumnRole> roles =
        List.of(
            ColumnRole.of("topic", audience, ColumnRole.Kind.ID, "topic query qid"),
            ColumnRole.of("subtopic", audience, ColumnRole.Kind.ID, "subtopic intent"),
            ColumnRole.of("page", audience, ColumnRole.Kind.ID, "page doc docno document"),
            ColumnRole.of(
                "grade", audience, ColumnRole.Kind.ID, "grade relevance rel judgement judgment"));
    Table table = Table.open(context.files().find(audience), audience, roles);
    int[] columns = roles.stream().mapToInt(table::column).toArray();
    Map<String, Map<String, Double>> intents = new LinkedHashMap<>();
    table.forEach(
        context.listener(),
        row -> {
          String topic = row.cell(columns[0]);
          String subtopic = row.cell(columns[1]);
          int grade = grade(row.cell(columns[3]));
          if (limitsGrades && grade > maxGrade) {
            throw new BadInputException(
                "grade: " + grade + " is above " + maxGrade + "; raise " + maxGradeField.path());
          }
          if (!chosen.isEmpty() && !chosen.contains(topic)) {
            table.leaveOut("of other topics", 1);
          } else if (chosen.isEmpty() && subtopic.equals(UNDIVIDED)) {
            table.leaveOut("of topics with no subtopics", 1);
          } else if (grade <= threshold) {
            table.leaveOut("not relevant", 1);
          } else {
            Map<String, Double> pages =
                intents.computeIfAbsent(topic + "." + subtopic, id -> new LinkedHashMap<>());
            String page = row.cell(columns[2]);
            table.leaveOut("repeated", pages.containsKey(page) ? 1 : 0);
            pages.merge(page, (Math.scalb(1.0, grade) - 1) / Math.scalb(1.0, maxGrade), Math::max);
          }
        });
    requireAllFound(topics, chosen, intents.keySet());
    table.report(context.listener());
    if (graded) {
      return Population.scoring(intents);
    }
    Map<String, Set<String>> likes = new LinkedHashMap<>();
    intents.forEach((id, pages) -> likes.put(id, pages.keySet()));
    return Population.liking(likes);
  }

  private static void requireAllFound(Node topics, Set<String> chosen, Set<String> intents) {
    for (String topic : new TreeSet<>(chosen)) {
      if (intents.stream().noneMatch(id -> id.startsWith(topic + "."))) {
        throw topics.error(
            "no page is relevant to the topic "
                + Spelling.quote(topic)
                + "; write several as [201, 202]");
      }
    }
  }

  /** Junk pages have negative grades. */
  private static int grade(String cell) {
    if (!cell.matches("[-+]?\\d{1,9}([.,]0*)?")) {
      throw new BadInputException("grade: must be a whole number, not " + Spelling.quote(cell));
    }
    return Integer.parseInt(cell.replaceFirst("[.,].*", ""));
  }
}
