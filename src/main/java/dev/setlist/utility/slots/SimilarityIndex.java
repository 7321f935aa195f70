package dev.setlist.utility.slots;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Computes an item's similarities once for all the diverse demands that share their vectors. */
final class SimilarityIndex {
  private static final double[][] NO_FAMILIES = {};

  /** The vectors that an item is compared with, and their shift: either the bases or one query. */
  private record Family(List<Embedding> vectors, double shift) {}

  private final Map<Family, Integer> numbers = new HashMap<>();
  private final List<Matrix> matrices = new ArrayList<>();

  /** Returns the family's index in every item's similarities. */
  int register(List<Embedding> vectors, double shift) {
    return numbers.computeIfAbsent(
        new Family(vectors, shift),
        family -> {
          matrices.add(new Matrix(family));
          return matrices.size() - 1;
        });
  }

  double[][] similaritiesOf(Item item) {
    if (matrices.isEmpty()) {
      return NO_FAMILIES;
    }
    double[][] similarities = new double[matrices.size()][];
    Arrays.setAll(similarities, family -> matrices.get(family).similarities(item.vector()));
    return similarities;
  }

  /** A family's vectors by axis, so that the inner loop has no reduction and is vectorised. */
  private static final class Matrix {
    private final double[][] byAxis;
    private final double[] shifts;

    Matrix(Family family) {
      List<Embedding> vectors = family.vectors();
      byAxis = new double[vectors.get(0).length()][vectors.size()];
      shifts = new double[vectors.size()];
      for (int v = 0; v < shifts.length; v++) {
        shifts[v] = vectors.get(v).isZero() ? 0 : family.shift();
        for (int axis = 0; axis < byAxis.length; axis++) {
          byAxis[axis][v] = vectors.get(v).direction(axis);
        }
      }
    }

    double[] similarities(@Nullable Embedding vector) {
      double[] sums = new double[shifts.length];
      if (vector == null || vector.isZero()) {
        return sums;
      }
      vector.requireLength(byAxis.length);
      for (int axis = 0; axis < byAxis.length; axis++) {
        double component = vector.direction(axis);
        double[] row = byAxis[axis];
        for (int v = 0; v < sums.length; v++) {
          sums[v] += component * row[v];
        }
      }
      for (int v = 0; v < sums.length; v++) {
        sums[v] = Math.max(0, sums[v] - shifts[v]);
      }
      return sums;
    }
  }
}
