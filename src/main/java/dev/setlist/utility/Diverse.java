package dev.setlist.utility;

import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Node;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import java.util.Arrays;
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

  /** For each base, the similarity of the nearest item. */
  private final class Served implements ServedSet {
    private final double[] nearest = new double[bases.size()];
    private double value;

    @Override
    public double gain(Item item) {
      double closer = 0;
      for (int base = 0; base < nearest.length; base++) {
        closer += Math.max(0, similarity(item, bases.get(base)) - nearest[base]);
      }
      return (1 - tradeoff) * similarity(item, query) + tradeoff * slots * closer / nearest.length;
    }

    @Override
    public void add(Item item) {
      value += gain(item);
      Arrays.setAll(nearest, base -> Math.max(nearest[base], similarity(item, bases.get(base))));
    }

    @Override
    public double value() {
      return value;
    }
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Diverse> {
    public Type() {
      super(
          Diverse.class,
          "diverse",
          "relevance to a query, traded against diversity",
          "{type: diverse, query: [1, 0, 0], bases: [[0, 1, 0], [1, 1, 1]], tradeoff: 0.5}",
          Field.required("query", Schema.VECTOR, "What the items should be similar to."),
          Field.required(
              "bases",
              Schema.listOf(Schema.VECTOR).with("minItems", 1),
              "The vectors that diversity is measured against."),
          Field.required(
              "tradeoff", Schema.number(0, 1), "0 for relevance alone, 1 for diversity alone."),
          Field.optional("shift", Schema.number(-1, 1), "Subtracted from each cosine. Default 0."));
    }

    @Override
    public Diverse read(Node node, ReadContext context) {
      Embedding query = context.vector(node.get("query"));
      List<Embedding> bases = node.get("bases").list(context::vector);
      double tradeoff = node.get("tradeoff").number(0, 1);
      double shift = node.get("shift").numberOr(0, -1, 1);
      int slots = context.budget();
      return node.get("bases").locate(() -> new Diverse(query, bases, tradeoff, shift, slots));
    }

    @Override
    public void write(Diverse diverse, FieldWriter out) {
      out.put("tradeoff", diverse.tradeoff());
      out.put("shift", diverse.shift());
      out.put("query", diverse.query());
      out.put("bases", diverse.bases());
    }

    @Override
    public ServedSet newServedSet(Diverse diverse) {
      return diverse.new Served();
    }

    @Override
    public GainTracker newTracker(Diverse diverse, double weight, TrackerContext context) {
      return new DiverseTracker(diverse, weight, CosineColumns.of(context));
    }

    @Override
    public double ceiling(Diverse diverse, int items) {
      return Math.max(items, diverse.slots()) * (1 - diverse.shift());
    }
  }
}
