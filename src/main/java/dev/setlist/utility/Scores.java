package dev.setlist.utility;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The sum of the scores of the items that were served. */
public final class Scores implements Modular {
  private final List<String> items;
  private final double[] scores;

  /** The map's order is the order in which the items join a catalog that is not listed. */
  public Scores(Map<String, Double> scores) {
    this.items = Catalog.distinctIds(scores.keySet());
    this.scores = new double[items.size()];
    int position = 0;
    for (double score : scores.values()) {
      this.scores[position++] = Limits.check("a score", score, 0, Limits.MAGNITUDE);
    }
  }

  @Override
  public List<String> items() {
    return items;
  }

  @Override
  public double worth(int position) {
    return scores[position];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scores that && byId().equals(that.byId());
  }

  @Override
  public int hashCode() {
    return byId().hashCode();
  }

  private Map<String, Double> byId() {
    Map<String, Double> byId = new LinkedHashMap<>();
    for (int position = 0; position < scores.length; position++) {
      byId.put(items.get(position), scores[position]);
    }
    return byId;
  }

  /** Reads a number from 0 to {@code max} for each id, in the order written. */
  static Map<String, Double> readMap(Node node, double max, ReadContext context) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    node.fields().forEach((id, number) -> numbers.put(context.sharedId(id), number.number(0, max)));
    return numbers;
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Scores> {
    public Type() {
      super(
          Scores.class,
          "scores",
          "the sum of the scores of the items served",
          "{type: scores, scores: {a: 2, b: 0.5}}",
          Field.required(
              "scores",
              Schema.mapOf(Schema.number(0, Limits.MAGNITUDE)),
              "The score of each item."));
    }

    @Override
    public Scores read(Node node, ReadContext context) {
      return new Scores(readMap(node.get("scores"), Limits.MAGNITUDE, context));
    }

    @Override
    public void write(Scores scores, FieldWriter out) {
      out.put("scores", scores.byId());
    }

    @Override
    public Function<Preferences, Scores> shortForm(Node options, List<Item> items) {
      return liked -> new Scores(liked.byId(1));
    }

    @Override
    public ServedSet newServedSet(Scores scores) {
      return new ModularSet(scores);
    }

    @Override
    public GainTracker newTracker(Scores scores, double weight, TrackerContext context) {
      return new ModularTracker(scores, weight, context.catalog());
    }

    @Override
    public double ceiling(Scores scores, int items) {
      return DoubleStream.of(scores.scores)
          .sorted()
          .skip(Math.max(0, scores.scores.length - items))
          .sum();
    }
  }
}
