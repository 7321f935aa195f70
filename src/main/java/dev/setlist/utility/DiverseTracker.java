package dev.setlist.utility;

import dev.setlist.model.Embedding;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tracks a diverse utility. An item's lead is how much nearer it is than every served item, summed
 * over the bases. A placement revisits only the bases whose nearest item changes.
 *
 * <p>Leads are whole numbers, so a used-up lead is exactly 0 and its item is no longer offered.
 */
final class DiverseTracker implements GainTracker {
  private static final double TICKS_PER_UNIT = 0x1p44;

  private final Diverse function;
  private final CosineColumns cosines;
  private final double relevanceWorth;
  private final double tickWorth;
  private final List<Embedding> bases;
  private final long[] nearest;
  private final BitSet served = new BitSet();
  private int[] rows = {};
  private double[] relevance = {};
  private long[] leads = {};
  private double utility;

  DiverseTracker(Diverse function, double weight, CosineColumns cosines) {
    this.function = function;
    this.cosines = cosines;
    relevanceWorth = function.query().isZero() ? 0 : weight * (1 - function.tradeoff());
    tickWorth =
        weight * function.tradeoff() * function.slots() / function.bases().size() / TICKS_PER_UNIT;
    bases = function.bases().stream().filter(base -> tickWorth > 0 && !base.isZero()).toList();
    nearest = new long[bases.size()];
  }

  @Override
  public Gains offer() {
    double[] toQuery = cosines.column(function.query());
    relevance = new double[cosines.rows()];
    Arrays.setAll(relevance, row -> relevanceWorth * similarity(toQuery[row]));
    leads = new long[relevance.length];
    for (Embedding base : bases) {
      double[] column = cosines.column(base);
      for (int row = 0; row < leads.length; row++) {
        leads[row] += ticks(column[row]);
      }
    }
    rows = IntStream.range(0, leads.length).filter(row -> gain(row) > 0).toArray();
    return new Gains(
        Arrays.stream(rows).map(cosines::itemAt).toArray(),
        Arrays.stream(rows).mapToDouble(this::gain).toArray());
  }

  @Override
  public Gains serve(int position) {
    utility += gain(rows[position]);
    served.set(position);
    BitSet changed = new BitSet();
    for (int base = 0; base < nearest.length; base++) {
      long reach = ticks(cosines.vectorAt(rows[position]).cosine(bases.get(base)));
      if (reach > nearest[base]) {
        raise(base, reach, changed);
      }
    }
    changed.andNot(served);
    int[] keys = changed.stream().toArray();
    return new Gains(keys, Arrays.stream(keys).mapToDouble(key -> gain(rows[key])).toArray());
  }

  private void raise(int base, long reach, BitSet changed) {
    double[] column = cosines.column(bases.get(base));
    long before = nearest[base];
    for (int position = 0; position < rows.length; position++) {
      long lost = Math.min(ticks(column[rows[position]]), reach) - before;
      if (lost > 0) {
        leads[rows[position]] -= lost;
        changed.set(position);
      }
    }
    nearest[base] = reach;
  }

  @Override
  public double utility() {
    return utility;
  }

  private double gain(int row) {
    return relevance[row] + tickWorth * (double) leads[row];
  }

  private double similarity(double cosine) {
    double shifted = cosine - function.shift();
    return shifted > 0 ? shifted : 0;
  }

  private long ticks(double cosine) {
    return (long) (similarity(cosine) * TICKS_PER_UNIT);
  }
}
