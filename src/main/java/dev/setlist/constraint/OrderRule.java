package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.NoSilence;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import java.util.Optional;
import java.util.stream.LongStream;

/** Enforces {@link OrderedStarts} in one run. */
public final class OrderRule implements Rule {
  private static final int OUTSIDE = -1;

  private final OrderedStarts order;
  private final Catalog catalog;
  private final SpanCounts counts;

  OrderRule(OrderedStarts order, Scenario scenario) {
    if (scenario.allConstraints().stream().noneMatch(NoSilence.class::isInstance)) {
      throw new BadInputException(
          "a "
              + ConstraintTypes.of(order).name()
              + " needs the rule {type: no-silence}, or it would stop at an item that nobody"
              + " wants");
    }
    this.order = order;
    catalog = scenario.catalog();
    counts = new SpanCounts(order.spans());
  }

  private int positionAt(long step, int startsBetween) {
    Spans.Span span = order.spans().at(step);
    return span == null ? OUTSIDE : (counts.in(span) + startsBetween) % order.period();
  }

  @Override
  public boolean allows(int item, long step) {
    return fits(positionAt(step, 0), catalog.get(item));
  }

  /** Whether the item fits a position that {@link #positionAfter} gave. */
  public boolean fits(int position, Item item) {
    return position == OUTSIDE || order.fits(position, item);
  }

  /**
   * The position at the last of these steps, if others started at the earlier ones.
   *
   * @param starts rising, from the next step on
   */
  public int positionAfter(long... starts) {
    long step = starts[starts.length - 1];
    Spans.Span span = order.spans().at(step);
    return span == null
        ? OUTSIDE
        : positionAt(step, (int) LongStream.of(starts).filter(span::contains).count() - 1);
  }

  @Override
  public Optional<String> reason(int item, long step, Phrases phrases) {
    return Optional.of(
        "This item does not fit place " + (positionAt(step, 0) + 1) + " of " + order.period());
  }

  @Override
  public void advance(int item, long step) {
    if (item != NONE) {
      counts.add(step);
    }
  }

  @Override
  public double[] save() {
    return counts.save();
  }

  @Override
  public void restore(double[] saved) {
    counts.restore(saved);
  }
}
