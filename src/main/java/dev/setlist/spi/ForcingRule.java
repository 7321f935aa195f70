package dev.setlist.spi;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import java.util.Optional;

/** Enforces {@link DueTimes} in one run. */
public final class ForcingRule implements Rule {
  private final DueTimes times;
  private final Catalog catalog;
  private final int item;
  private long due;

  public ForcingRule(DueTimes times, Scenario scenario) {
    this.times = times;
    catalog = scenario.catalog();
    due = times.nextDue(-1);
    item = scenario.listsItems() ? scenario.catalog().indexOf(times.item()) : -1;
    String name = "the pinned item " + Spelling.quote(times.item());
    if (item < 0) {
      throw new BadInputException(name + " must be listed in items");
    }
    Item listed = scenario.catalog().get(item);
    if (listed.from() > 0 || listed.until() < Long.MAX_VALUE) {
      throw new BadInputException(name + " cannot have from or until; the pin says when it plays");
    }
  }

  /** The catalog index of the item. */
  public int item() {
    return item;
  }

  /** The step at which the item next falls due, or {@link Long#MAX_VALUE} if it never will. */
  public long dueStep() {
    return due;
  }

  /** The step by which any other item must end, or {@link Long#MAX_VALUE}. */
  public long latestStep() {
    return times.late() > Long.MAX_VALUE - due ? Long.MAX_VALUE : due + times.late();
  }

  /** One placement settles every time that has fallen due so far. */
  public void forced(long step) {
    due = times.nextDue(step);
  }

  @Override
  public boolean allows(int other, long step) {
    long latest = latestStep();
    return other != item
        && (latest == Long.MAX_VALUE || step + catalog.get(other).duration() <= latest);
  }

  @Override
  public Optional<String> reason(int other, long step, Phrases phrases) {
    return other == item
        ? Optional.empty()
        : Optional.of("This item would still play at " + phrases.time(latestStep()));
  }

  @Override
  public double[] save() {
    return new double[] {(double) due};
  }

  @Override
  public void restore(double[] saved) {
    due = (long) saved[0];
  }
}
