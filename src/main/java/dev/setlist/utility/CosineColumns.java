package dev.setlist.utility;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.spi.TrackerContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The cosines of a query or base with every item that has a vector. Demands often share their
 * bases, so columns are cached up to a fixed amount of memory. Thread-safe.
 */
final class CosineColumns {
  private static final long MAX_KEPT_CELLS = 8_000_000;

  private final int[] items;
  private final Embedding[] vectors;
  private final Map<Embedding, double[]> kept = new ConcurrentHashMap<>();

  private CosineColumns(List<Item> catalog) {
    IntArrayList indexes = new IntArrayList();
    List<Embedding> found = new ArrayList<>();
    for (int item = 0; item < catalog.size(); item++) {
      Embedding vector = catalog.get(item).vector();
      if (vector != null && !vector.isZero()) {
        indexes.add(item);
        found.add(vector);
      }
    }
    items = indexes.toIntArray();
    vectors = found.toArray(Embedding[]::new);
  }

  /** The one instance that a run's trackers share. */
  static CosineColumns of(TrackerContext run) {
    return run.index(CosineColumns.class, "", () -> new CosineColumns(run.catalog().items()));
  }

  int rows() {
    return items.length;
  }

  /** The catalog index of the item in this row. */
  int itemAt(int row) {
    return items[row];
  }

  Embedding vectorAt(int row) {
    return vectors[row];
  }

  double[] column(Embedding with) {
    double[] column = kept.get(with);
    if (column == null) {
      column = new double[vectors.length];
      Arrays.setAll(column, row -> vectors[row].cosine(with));
      if ((kept.size() + 1L) * (column.length + with.length()) > MAX_KEPT_CELLS) {
        kept.clear();
      }
      kept.put(with, column);
    }
    return column;
  }
}
