package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A baseline that plays the scenario's playlist in order and loops, skipping what the rules bar. An
 * entry that is no item takes its time, for which nothing is placed.
 */
final class Playlist implements OnlinePolicy {
  private final List<String> ids;
  private final List<Integer> steps;
  private final BiConsumer<PolicyView, String> onSkip;
  private int next;

  /** The step at which the latest entry that is no item ends. */
  private long busyUntil;

  private long lastAsked = -1;

  /** True while no entry can ever play, which saves a search of the list at each silent step. */
  private boolean exhausted;

  private @Nullable Boolean meetsMinimums;

  private Playlist(List<String> ids, List<Integer> steps, BiConsumer<PolicyView, String> onSkip) {
    this.onSkip = onSkip;
    this.steps = steps;
    this.ids = ids;
  }

  @Override
  public int pick(PolicyView run) {
    lastAsked = run.step();
    if (exhausted || run.step() < busyUntil) {
      return NONE;
    }
    boolean mayPlayLater = false;
    for (int tried = 0; tried < ids.size(); tried++) {
      // Items join and leave a running catalog, so an id's index can change.
      int item = run.indexOf(ids.get(next));
      int length = steps.get(next);
      next = (next + 1) % ids.size();
      if (item == NONE && length > 0) {
        busyUntil = run.step() + length;
        reportSkips(tried, run);
        return NONE;
      }
      if (run.allows(item)) {
        reportSkips(tried, run);
        return item;
      }
      mayPlayLater |= item != NONE && !run.isGone(item);
    }
    exhausted = !mayPlayLater;
    return NONE;
  }

  /** Reports so many entries before the one that was just taken. */
  private void reportSkips(int count, PolicyView run) {
    for (int back = count; back > 0; back--) {
      onSkip.accept(run, ids.get(Math.floorMod(next - 1 - back, ids.size())));
    }
  }

  /** It skips no entry for a minimum's sake. */
  @Override
  public int pickOwed(PolicyView run) {
    return run.allows(run.indexOf(ids.get(next))) ? pick(run) : NONE;
  }

  @Override
  public boolean playsList() {
    return true;
  }

  @Override
  public boolean meetsMinimums(PolicyView run) {
    if (meetsMinimums == null) {
      int[] list = ids.stream().mapToInt(run.rules.catalog()::indexOf).toArray();
      meetsMinimums =
          IntStream.of(list).allMatch(item -> item >= 0)
              && run.leavesNoShortfall(new ListCursor(list, 0));
    }
    return meetsMinimums;
  }

  @Override
  public void noticePlacement(int item, PolicyView run) {
    // A pinned item interrupts the entry, and does not use up its time.
    if (run.step() < busyUntil && run.step() != lastAsked) {
      busyUntil += run.item(item).duration();
    }
  }

  @Override
  public void noticeItems(IntStream items) {
    exhausted = false;
  }

  @Override
  public void save(SavedState saved) {
    saved.put("next", next);
    if (busyUntil > 0) {
      saved.put("busyUntil", (double) busyUntil);
    }
  }

  @Override
  public void restore(SavedState saved) {
    next = (int) saved.number("next");
    busyUntil = saved.has("busyUntil") ? (long) saved.number("busyUntil") : 0;
  }

  /** Registers the policy {@code playlist}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    private final BiConsumer<PolicyView, String> onSkip;

    public Type() {
      this((run, id) -> {});
    }

    Type(BiConsumer<PolicyView, String> onSkip) {
      super("playlist", "baseline: your own playlist, in order and in a loop");
      this.onSkip = onSkip;
    }

    @Override
    public Optional<String> objection(Scenario scenario) {
      return scenario.playlist().isEmpty()
          ? Optional.of(
              "playlist needs a list to play; give --playlist FILE, or the scenario's field"
                  + " playlist")
          : Optional.empty();
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new Playlist(run.playlist(), run.playlistSteps(), onSkip);
    }
  }
}
