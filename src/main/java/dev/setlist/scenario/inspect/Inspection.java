package dev.setlist.scenario.inspect;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.table.Contents;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.text.Flags;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds. Its components are the fields of {@code inspect --json}.
 *
 * @param kind one of {@link Kind}, in lower case
 * @param source the known export that it is, or null
 * @param onePerson whether it is one person's own history or collection
 * @param format how the file was split into cells, or null if it is no table
 * @param counts such as users, items and rows
 * @param leftOut how many rows were left out, by reason
 * @param from the earliest time, or null
 * @param firstRows each from role to value
 * @param problem why the file cannot be used as it is, or null
 * @param choices for a problem, the settings that pick each reading
 * @param scenario the YAML of a scenario to start from, or null
 * @param settings that scenario without the file's name, each as {@code field=value}
 */
public record Inspection(
    String file,
    String kind,
    String summary,
    @Nullable String source,
    boolean onePerson,
    @Nullable String format,
    List<TableReport.ColumnUse> columns,
    List<TableReport.RoleUse> roles,
    Map<String, Long> counts,
    Map<String, Long> leftOut,
    @Nullable String from,
    @Nullable String until,
    List<Map<String, String>> firstRows,
    List<String> notes,
    @Nullable String problem,
    List<List<String>> choices,
    @Nullable String scenario,
    List<String> settings) {

  /** What a file may be. */
  enum Kind {
    PLAYS("a table of users and the items that they played"),
    LOG("a log of users, items and times"),
    LISTENERS("a log of when listeners came and went, with no items"),
    NETWORK("an edge list"),
    CATALOG("a catalog: items, and no users"),
    PLAYLIST("a playlist: items in order, and no users"),
    JUDGEMENTS("TREC diversity judgements"),
    VECTORS("word vectors"),
    CLICKS("a SogouQ click log"),
    RANKING("a TREC run: rankings, and no audience"),
    SCENARIO("a scenario"),
    UNCLEAR("a file that cannot be read as it is");

    private final String summary;

    Kind(String summary) {
      this.summary = summary;
    }
  }

  /** Collects the findings. */
  static final class Findings {
    final Map<String, Long> counts = new LinkedHashMap<>();
    final List<String> notes = new ArrayList<>();
    boolean onePerson;
    private final String file;
    private final Kind kind;
    private @Nullable TableReport table;
    private Contents contents = new Contents(0, 0, null, null);
    private List<Map<String, String>> firstRows = List.of();
    private @Nullable String problem;
    private @Nullable Proposal proposal;

    Findings(String file, Kind kind) {
      this.file = file;
      this.kind = kind;
    }

    Findings table(@Nullable TableReport report) {
      table = report;
      if (report != null && report.rows() > 0) {
        counts.put("rows", report.rows());
      }
      return this;
    }

    Findings contents(Contents found) {
      contents = found;
      counts.put("users", found.users());
      counts.put("items", found.items());
      return this;
    }

    Findings span(@Nullable Contents found) {
      contents = found == null ? contents : found;
      return this;
    }

    Findings firstRows(List<Map<String, String>> rows) {
      firstRows = rows;
      return this;
    }

    Findings problem(@Nullable BadInputException refusal) {
      problem = refusal == null ? null : refusal.getMessage();
      return this;
    }

    Findings proposal(Proposal scenario) {
      proposal = scenario;
      return this;
    }

    Inspection build() {
      TableReport read =
          table == null ? new TableReport("", null, List.of(), List.of(), 0, Map.of()) : table;
      return new Inspection(
          file,
          kind.name().toLowerCase(Locale.ROOT),
          kind.summary,
          read.source(),
          onePerson,
          table == null ? null : read.format(),
          read.columns(),
          read.roles(),
          counts,
          read.leftOut(),
          contents.from(),
          contents.until(),
          firstRows,
          notes.stream()
              .map(note -> note.startsWith(file + ": ") ? note.substring(file.length() + 2) : note)
              .sorted(Comparator.comparing(note -> !note.startsWith(TableReport.WARNING)))
              .toList(),
          problem,
          problem == null ? List.of() : Flags.offeredIn(problem),
          proposal == null ? null : proposal.yaml(),
          proposal == null ? List.of() : proposal.settings());
    }
  }
}
