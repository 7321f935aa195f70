package dev.setlist.engine.live.admission;

import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks one batch of items that is posted to a function-arriving run, and recognizes retries. It
 * changes nothing in the run.
 */
public final class ItemAdmissionCheck {
  private final ItemRegistry registry;
  private final int maxItems;
  private final Map<String, Item> accepted = new LinkedHashMap<>();
  private int vectorLength;
  private final LongPredicate hasRoomFor;
  private long bytes;

  /**
   * @param vectorLength that of the run's vectors, or 0 if it has none
   */
  public ItemAdmissionCheck(
      ItemRegistry registry, int maxItems, LongPredicate hasRoomFor, int vectorLength) {
    this.registry = registry;
    this.maxItems = maxItems;
    this.hasRoomFor = hasRoomFor;
    this.vectorLength = vectorLength;
  }

  /**
   * Checks the batch up to its first refusal. Call it once.
   *
   * @param closed why the run accepts no new item, or null if it is open
   */
  public Admission check(List<Posted<Item>> batch, long step, @Nullable String closed) {
    int repeated = 0;
    for (Posted<Item> posted : batch) {
      String id = posted.value().id();
      try {
        Item inBatch = accepted.get(id);
        List<Item> known = inBatch == null ? registry.find(id, step) : List.of(inBatch);
        if (known.isEmpty()) {
          accepted.put(id, validate(posted, step, closed));
        } else if (known.stream().anyMatch(item -> isRetry(posted, item))) {
          repeated++;
        } else {
          throw conflict(id, "its id is in use, by an item with other content");
        }
      } catch (Refusal refusal) {
        return new Admission(accepted.size(), repeated, refusal);
      } catch (BadInputException fault) {
        return new Admission(accepted.size(), repeated, fault.at("item " + Spelling.quote(id)));
      }
    }
    return new Admission(accepted.size(), repeated, null);
  }

  /** The new items that passed, in order, each with its first step. */
  public Collection<Item> accepted() {
    return accepted.values();
  }

  private Item validate(Posted<Item> posted, long step, @Nullable String closed) {
    Item item = posted.value();
    if (closed != null) {
      throw new Refusal(Refusal.Kind.CONFLICT, closed);
    }
    if (posted.timed() && item.from() < step) {
      throw conflict(
          item.id(), "its from, step " + item.from() + ", has passed; the next step is " + step);
    }
    Limits.check("from", item.from(), 0, step + Limits.STEPS);
    vectorLength = DemandRegistry.vectorLengthWith(item.vector(), vectorLength);
    bytes += Footprint.ofPostedItem(item);
    if (registry.size() + accepted.size() >= maxItems) {
      throw new BadInputException(
              "a run takes " + maxItems + " items, apart from those that have reached a pool")
          .asTooLarge();
    }
    if (!hasRoomFor.test(bytes)) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the run has no memory for more items; give it a pool, or give the server more with"
              + " JAVA_OPTS=-Xmx");
    }
    return posted.timed() || step == 0 ? item : item.availableFrom(step);
  }

  private static boolean isRetry(Posted<Item> posted, Item known) {
    Item item = posted.value();
    return (!posted.timed() || item.from() == known.from())
        && item.until() == known.until()
        && item.duration() == known.duration()
        && item.label().equals(known.label())
        && item.covers().equals(known.covers())
        && item.groups().equals(known.groups())
        && Objects.equals(item.vector(), known.vector());
  }

  private static Refusal conflict(String id, String cause) {
    return new Refusal(Refusal.Kind.CONFLICT, "item " + Spelling.quote(id) + ": " + cause);
  }
}
