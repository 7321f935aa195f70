package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A baseline that plays the scenario's playlist in order and loops, skipping what the rules bar.
 */
final class Playlist implements OnlinePolicy {
  private final List<String> ids;
  private int next;

  /** True while no entry can ever play, which saves a search of the list at each silent step. */
  private boolean exhausted;

  private Playlist(List<String> ids) {
    this.ids = ids;
  }

  @Override
  public int pick(PolicyView run) {
    if (exhausted) {
      return NONE;
    }
    boolean mayPlayLater = false;
    for (int tried = 0; tried < ids.size(); tried++) {
      // Items join and leave a running catalog, so an id's index can change.
      int item = run.indexOf(ids.get(next));
      next = (next + 1) % ids.size();
      if (run.allows(item)) {
        return item;
      }
      mayPlayLater |= item != NONE && !run.isGone(item);
    }
    exhausted = !mayPlayLater;
    return NONE;
  }

  @Override
  public void noticeItems(IntStream items) {
    exhausted = false;
  }

  @Override
  public void save(SavedState saved) {
    saved.put("next", next);
  }

  @Override
  public void restore(SavedState saved) {
    next = (int) saved.number("next");
  }

  /** Registers the policy {@code playlist}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    public Type() {
      super("playlist", "baseline: your own playlist, in order and in a loop");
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
      return new Playlist(run.playlist());
    }
  }
}
