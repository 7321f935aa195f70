package dev.setlist.scenario.output;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two sides of a diverse utility, for the first slots of a ranking.
 *
 * @param relevance the mean similarity of those items to the query
 * @param diversity the mean, over the bases, of the similarity of the nearest of them
 */
public record PrefixQuality(double relevance, double diversity) {
  /** One for each slot, as the diverse demand that sees most judges; none if there is no such. */
  public static List<PrefixQuality> of(Scenario scenario, List<@Nullable Item> ranking) {
    Diverse judge = null;
    for (Demand demand :
        scenario.model() == Model.ITEM_ARRIVING ? scenario.demands() : List.<Demand>of()) {
      if (demand.utility() instanceof Diverse diverse
          && (judge == null || diverse.slots() > judge.slots())) {
        judge = diverse;
      }
    }
    return judge == null ? List.of() : of(judge, ranking);
  }

  private static List<PrefixQuality> of(Diverse judge, List<@Nullable Item> ranking) {
    List<PrefixQuality> prefixes = new ArrayList<>();
    double[] nearest = new double[judge.bases().size()];
    double relevance = 0;
    int items = 0;
    PrefixQuality last = new PrefixQuality(0, 0);
    for (Item item : ranking) {
      if (item != null) {
        relevance += judge.similarity(item, judge.query());
        Arrays.setAll(
            nearest,
            base -> Math.max(nearest[base], judge.similarity(item, judge.bases().get(base))));
        last = new PrefixQuality(relevance / ++items, Arrays.stream(nearest).average().orElse(0));
      }
      prefixes.add(last);
    }
    return prefixes;
  }
}
