package dev.setlist.policy.stream;

import dev.setlist.model.Item;
import dev.setlist.model.Memo;
import dev.setlist.utility.slots.Profile;
import dev.setlist.utility.slots.Valuation;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the items of a memo back into profiles, with one profile for each id. */
public final class Recall {
  private final Map<Item, Profile> profiles = new HashMap<>();
  private final Memo memo;
  private final Valuation valuation;

  public Recall(Memo memo, Valuation valuation) {
    this.memo = memo;
    this.valuation = valuation;
  }

  /** The way there. */
  static Stream<@Nullable Item> items(Collection<? extends @Nullable Profile> held) {
    return held.stream().map(profile -> profile == null ? null : profile.item());
  }

  Memo memo() {
    return memo;
  }

  List<@Nullable Profile> ranking(String name) {
    return memo.itemsOf(name).stream()
        .<@Nullable Profile>map(
            item -> item == null ? null : profiles.computeIfAbsent(item, valuation::profile))
        .toList();
  }

  /** For a list that has no gaps. */
  List<Profile> profiles(String name) {
    return ranking(name).stream().map(Objects::requireNonNull).toList();
  }
}
