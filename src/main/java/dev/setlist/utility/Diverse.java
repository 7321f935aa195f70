package dev.setlist.utility;

import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * Relevance to a query, traded against how well the served items stand for a set of bases.
 *
 * <p>Similarity is the cosine less {@code shift}, floored at 0 so that the function never falls. An
 * item with no vector, or the zero vector, is similar to nothing.
 *
 * @param tradeoff 0 for relevance alone, 1 for diversity alone
 * @param slots the demand's budget, which scales diversity to the size of the summed relevance
 */
public record Diverse(
    Embedding query, List<Embedding> bases, double tradeoff, double shift, int slots)
    implements Utility {
  public Diverse {
    bases = List.copyOf(bases);
    Limits.check("the number of bases", bases.size(), 1, Limits.BASES);
    Limits.check("tradeoff", tradeoff, 0.0, 1.0);
    Limits.check("shift", shift, -1.0, 1.0);
    Limits.check("slots", slots, 0, Limits.STEPS);
    bases.forEach(base -> base.requireLength(query.length()));
  }

  /** The length of the vectors of the scenario's catalog and demands, or 0 if they have none. */
  public static int vectorLength(Scenario scenario) {
    for (Item item : scenario.catalog().items()) {
      Embedding vector = item.vector();
      if (vector != null) {
        return vector.length();
      }
    }
    for (Demand demand :
        scenario.model() == Model.FUNCTION_ARRIVING && scenario.drawsDemands()
            ? List.<Demand>of()
            : scenario.demands()) {
      if (demand.utility() instanceof Diverse diverse) {
        return diverse.query().length();
      }
    }
    return 0;
  }

  @Override
  public double value(Set<Item> served) {
    return (1 - tradeoff) * relevance(served) + tradeoff * slots * diversity(served);
  }

  /** The summed similarity of the items to the query. */
  private double relevance(Collection<Item> served) {
    double sum = 0;
    for (Item item : served) {
      sum += similarity(item, query);
    }
    return sum;
  }

  /** The mean, over the bases, of the similarity of the nearest item. */
  private double diversity(Collection<Item> served) {
    double sum = 0;
    for (Embedding base : bases) {
      double nearest = 0;
      for (Item item : served) {
        nearest = Math.max(nearest, similarity(item, base));
      }
      sum += nearest;
    }
    return sum / bases.size();
  }

  public double similarity(Item item, Embedding to) {
    Embedding vector = item.vector();
    if (vector == null || vector.isZero() || to.isZero()) {
      return 0;
    }
    return Math.max(0, vector.cosine(to) - shift);
  }
}
