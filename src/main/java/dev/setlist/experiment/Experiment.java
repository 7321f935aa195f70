package dev.setlist.experiment;

import dev.setlist.model.Scenario;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.server.report.Columns;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A validated experiment. Immutable.
 *
 * @param scenario its name, with the fields that the experiment sets
 * @param fields the scenario fields that are varied
 * @param seeds empty if only the ladder is wanted
 * @param advantages for each policy that has one, what it knew that a real operator might not
 * @param yardsticks the policies that are never called the best
 * @param ladder null if the comparison has none
 * @param bounded whether to compute an upper bound for each audience
 * @param jobs the number of parallel runs
 * @param timed whether the experiment measures only running time
 * @param resolver loads a scenario's data; the result depends only on the document and its seed
 */
public record Experiment(
    String name,
    String description,
    String scenario,
    List<String> policies,
    List<String> fields,
    List<Variant> variants,
    List<Long> seeds,
    Map<String, String> advantages,
    Set<String> yardsticks,
    @Nullable LadderPlan ladder,
    boolean bounded,
    boolean timed,
    int jobs,
    List<String> notes,
    Function<ScenarioDocument, Scenario> resolver) {

  public int runs() {
    return policies.size() * variants.size() * seeds.size();
  }

  public boolean hasLadder() {
    return ladder != null;
  }

  /** Starts a table with a column for each field that is varied. */
  <T> Columns<T> settingColumns(List<T> rows, Function<T, Variant> variant) {
    Columns<T> columns = Columns.of(rows);
    for (String field : fields) {
      columns.add(field, row -> variant.apply(row).values().get(fields.indexOf(field)));
    }
    return columns;
  }
}
