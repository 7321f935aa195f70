package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Enforces {@link FixedStarts} in one run. With cues an item cannot start at any step, so a locked
 * one takes the first cue from its step on.
 */
public final class LockRule implements Rule {
  private final NavigableMap<Long, String> picks;
  private final Catalog catalog;
  private final Int2LongOpenHashMap lastSteps = new Int2LongOpenHashMap();

  /** The first locked step whose item has not started, or {@link Long#MAX_VALUE}. */
  private long due;

  LockRule(FixedStarts starts, Scenario scenario) {
    if (scenario.pool().isPresent()) {
      throw new BadInputException("a pool may drop any item, so none can be locked; use a pin");
    }
    picks = starts.picks();
    catalog = scenario.catalog();
    lastSteps.defaultReturnValue(-1);
    List<FixedStarts> all = ConstraintTypes.only(FixedStarts.class, scenario.allConstraints());
    Phrases phrases = new Phrases(scenario);
    picks.forEach(
        (step, id) -> {
          String problem = problem(step, id, all, phrases);
          if (problem != null) {
            throw new BadInputException(
                "the item "
                    + Spelling.quote(id)
                    + ", locked to "
                    + phrases.time(step)
                    + ", "
                    + problem);
          }
          lastSteps.put(catalog.indexOf(id), step.longValue());
        });
    due = after(-1);
  }

  private @Nullable String problem(long step, String id, List<FixedStarts> all, Phrases phrases) {
    if (catalog.indexOf(id) < 0) {
      return "must be listed in items";
    }
    Item item = catalog.get(catalog.indexOf(id));
    if (step < item.from() || step >= item.until()) {
      return "is not available then";
    }
    for (FixedStarts other : all) {
      for (Map.Entry<Long, String> pick :
          other.picks().subMap(step, step + item.duration()).entrySet()) {
        if (pick.getKey() > step || !pick.getValue().equals(id)) {
          return "overlaps "
              + Spelling.quote(pick.getValue())
              + ", locked to "
              + phrases.time(pick.getKey());
        }
      }
    }
    return null;
  }

  private long after(long step) {
    return Objects.requireNonNullElse(picks.higherKey(step), Long.MAX_VALUE);
  }

  /** The item that must start at this step, or {@link #NONE}. */
  public int itemAt(long step) {
    return due > step ? NONE : catalog.indexOf(picks.floorEntry(step).getValue());
  }

  /** The next locked step after this one, or {@link Long#MAX_VALUE}. */
  public long nextAfter(long step) {
    return due > step ? due : after(step);
  }

  /** Whether the item has a lock that is yet to start. */
  public boolean awaits(int item) {
    return lastSteps.get(item) >= due;
  }

  @Override
  public boolean allows(int item, long step) {
    return step + catalog.get(item).duration() <= nextAfter(step);
  }

  @Override
  public Optional<String> reason(int item, long step, Phrases phrases) {
    return Optional.of("This item would still play at " + phrases.time(nextAfter(step)));
  }

  @Override
  public void advance(int item, long step) {
    if (item != NONE) {
      due = nextAfter(step);
    }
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
