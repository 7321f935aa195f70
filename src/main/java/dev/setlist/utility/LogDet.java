package dev.setlist.utility;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Diversity: ln det(I + K / noise), where K holds the cosines between the served items' vectors. An
 * item gains less the better the served items already span its direction. An item with no vector,
 * or the zero vector, gains nothing.
 *
 * @param noise the lower it is, the more a new direction counts against a repeated one
 */
public record LogDet(double noise) implements Utility {
  /** Below this, rounding errors in the cosines would outweigh the noise. */
  private static final double MIN_NOISE = 1e-9;

  public LogDet {
    Limits.check("noise", noise, MIN_NOISE, Limits.MAGNITUDE);
  }

  /** Factors the whole matrix by Gaussian elimination, and sums the logarithms of the pivots. */
  @Override
  public double value(Set<Item> served) {
    List<Embedding> vectors =
        served.stream().map(LogDet::vectorOf).filter(Objects::nonNull).toList();
    double[][] cosines = new double[vectors.size()][];
    Arrays.setAll(cosines, row -> vectors.stream().mapToDouble(vectors.get(row)::cosine).toArray());
    double sum = 0;
    for (int pivot = 0; pivot < cosines.length; pivot++) {
      sum += gainAt(cosines[pivot][pivot]);
      for (int row = pivot + 1; row < cosines.length; row++) {
        double factor = cosines[row][pivot] / (noise + cosines[pivot][pivot]);
        for (int column = pivot + 1; column < cosines.length; column++) {
          cosines[row][column] -= factor * cosines[pivot][column];
        }
      }
    }
    return sum;
  }

  private static @Nullable Embedding vectorOf(Item item) {
    Embedding vector = item.vector();
    return vector == null || vector.isZero() ? null : vector;
  }

  /** The gain of an item that has this much of its variance left, out of 1. */
  private double gainAt(double variance) {
    return StrictMath.log1p(Math.max(0, variance) / noise);
  }

  /**
   * The Cholesky factor of noise × I + K, grown by one column for each served item. A column is
   * kept as a vector: any item's entry in it is the dot product with that item's direction. So
   * adding the k-th item and asking for a gain each cost k × the length of a vector.
   */
  private final class Cholesky implements ServedSet {
    private final List<double[]> columns = new ArrayList<>();
    private double value;

    @Override
    public double gain(Item item) {
      Embedding vector = vectorOf(item);
      if (vector == null) {
        return 0;
      }
      double variance = 1;
      for (double[] column : columns) {
        double entry = entry(column, vector);
        variance -= entry * entry;
      }
      return gainAt(variance);
    }

    @Override
    public void add(Item item) {
      Embedding vector = vectorOf(item);
      if (vector != null) {
        addColumn(vector);
      }
    }

    double[] addColumn(Embedding vector) {
      double[] added = new double[vector.length()];
      Arrays.setAll(added, vector::direction);
      double variance = 1;
      for (double[] column : columns) {
        double entry = entry(column, vector);
        variance -= entry * entry;
        for (int axis = 0; axis < added.length; axis++) {
          added[axis] -= entry * column[axis];
        }
      }
      double diagonal = Math.sqrt(noise + Math.max(0, variance));
      Arrays.setAll(added, axis -> added[axis] / diagonal);
      columns.add(added);
      value += gainAt(variance);
      return added;
    }

    static double entry(double[] column, Embedding vector) {
      vector.requireLength(column.length);
      double sum = 0;
      for (int axis = 0; axis < column.length; axis++) {
        sum += column[axis] * vector.direction(axis);
      }
      return sum;
    }

    @Override
    public double value() {
      return value;
    }
  }

  /** Keeps every item's variance, so that a placement costs one dot product for each item. */
  private final class Tracker implements GainTracker {
    private final double weight;
    private final CosineColumns index;
    private final Cholesky factor = new Cholesky();
    private final double[] variances;
    private final BitSet served = new BitSet();

    Tracker(double weight, CosineColumns index) {
      this.weight = weight;
      this.index = index;
      variances = new double[weight * gainAt(1) > 0 ? index.rows() : 0];
      Arrays.fill(variances, 1);
    }

    @Override
    public Gains offer() {
      double[] gains = new double[variances.length];
      Arrays.fill(gains, weight * gainAt(1));
      return new Gains(IntStream.range(0, gains.length).map(index::itemAt).toArray(), gains);
    }

    @Override
    public Gains serve(int position) {
      served.set(position);
      double[] column = factor.addColumn(index.vectorAt(position));
      int[] keys = new int[variances.length];
      double[] gains = new double[keys.length];
      int size = 0;
      for (int row = served.nextClearBit(0);
          row < keys.length;
          row = served.nextClearBit(row + 1)) {
        double entry = Cholesky.entry(column, index.vectorAt(row));
        if (entry != 0) {
          variances[row] -= entry * entry;
          keys[size] = row;
          gains[size++] = weight * gainAt(variances[row]);
        }
      }
      return Gains.first(size, keys, gains);
    }

    @Override
    public double utility() {
      return weight * factor.value();
    }
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<LogDet> {
    private static final Field NOISE =
        Field.optional(
            "noise",
            Schema.number(MIN_NOISE, Limits.MAGNITUDE),
            "The lower it is, the more diversity counts. Default 1.");

    public Type() {
      super(
          LogDet.class,
          "logdet",
          "the diversity of the served items' vectors",
          "{type: logdet, noise: 0.25}",
          NOISE);
    }

    @Override
    public LogDet read(Node node, ReadContext context) {
      return read(node);
    }

    private static LogDet read(Node node) {
      return new LogDet(node.get("noise").numberOr(1, MIN_NOISE, Limits.MAGNITUDE));
    }

    @Override
    public void write(LogDet utility, FieldWriter out) {
      out.put("noise", utility.noise());
    }

    @Override
    public List<Field> shortFormFields() {
      return List.of(NOISE);
    }

    @Override
    public Function<Preferences, LogDet> shortForm(Node options, List<Item> items) {
      if (items.stream().allMatch(item -> vectorOf(item) == null)) {
        throw options.error("logdet needs items with vectors, and these have none");
      }
      LogDet utility = read(options);
      return liked -> utility;
    }

    @Override
    public ServedSet newServedSet(LogDet utility) {
      return utility.new Cholesky();
    }

    @Override
    public GainTracker newTracker(LogDet utility, double weight, TrackerContext context) {
      return utility.new Tracker(weight, CosineColumns.of(context));
    }

    @Override
    public double ceiling(LogDet utility, int items) {
      return items * utility.gainAt(1);
    }
  }
}
