package dev.setlist.policy.search;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Checks edits against the rules that count starts within spans. */
final class SpanLimits {
  private SpanLimits() {}

  static List<EditLimit> of(Scenario scenario) {
    List<EditLimit> limits = new ArrayList<>();
    for (AnyConstraint constraint : scenario.allConstraints()) {
      if (constraint instanceof RequiredStarts required) {
        limits.add(
            new Counted(
                scenario,
                required.spans(),
                required::counts,
                (counted, edit) -> keeps(required, counted, edit)));
      } else if (constraint instanceof OrderedStarts order) {
        limits.add(
            new Counted(
                scenario,
                order.spans(),
                item -> true,
                (counted, edit) -> keeps(order, counted, edit)));
      }
    }
    return limits;
  }

  /** A span that is short already may not lose a start. */
  private static boolean keeps(RequiredStarts required, Counted counted, Edit edit) {
    for (int play = 0; play < edit.out.size(); play++) {
      long step = edit.out.step(play);
      if (counted.counts(edit.out, play)) {
        for (Spans.Span span : required.spans().overlapping(step, step + 1)) {
          if (counted.before(span.until()) - counted.before(span.from()) < required.min()
              && counted.change(edit, span.from(), span.until()) < 0) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static boolean keeps(OrderedStarts order, Counted counted, Edit edit) {
    for (Edit.Side side : List.of(edit.in, edit.out)) {
      for (int play = 0; play < side.size(); play++) {
        if (counted.counts(side, play) && !keepsFrom(side.step(play), order, counted, edit)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Checks the play at this step, and the later ones as long as the edit has shifted them. */
  private static boolean keepsFrom(int changed, OrderedStarts order, Counted counted, Edit edit) {
    for (int at = counted.before(changed); at < counted.plays.count(0); at++) {
      int step = counted.plays.at(0, at);
      Spans.Span span = requireNonNull(order.spans().at(step));
      if (step > changed && counted.change(edit, span.from(), step) % order.period() == 0) {
        return true;
      }
      int position = (at - counted.before(span.from())) % order.period();
      if (!order.fits(position, counted.catalog.get(counted.plays.valueAt(0, at)))) {
        return false;
      }
    }
    return true;
  }

  /** The plays within a rule's spans that it counts, each with its item. */
  private static final class Counted implements EditLimit {
    private final BiPredicate<Counted, Edit> check;
    final Catalog catalog;
    final Plays plays = new Plays(1);
    private final Spans spans;
    private final BitSet items = new BitSet();

    Counted(
        Scenario scenario, Spans spans, Predicate<Item> counts, BiPredicate<Counted, Edit> check) {
      this.check = check;
      this.spans = spans;
      catalog = scenario.catalog();
      Set<String> pinned = scenario.pinnedItems();
      for (int item = 0; item < catalog.size(); item++) {
        items.set(item, counts.test(catalog.get(item)) && !pinned.contains(catalog.get(item).id()));
      }
    }

    boolean counts(Edit.Side side, int play) {
      return items.get(side.item(play)) && spans.contains(side.step(play));
    }

    @Override
    public boolean holds(Edit edit) {
      return check.test(this, edit);
    }

    @Override
    public void apply(Edit edit) {
      for (int play = 0; play < edit.out.size(); play++) {
        if (counts(edit.out, play)) {
          plays.remove(0, edit.out.step(play));
        }
      }
      for (int play = 0; play < edit.in.size(); play++) {
        if (counts(edit.in, play)) {
          plays.add(0, edit.in.step(play), edit.in.item(play));
        }
      }
    }

    int before(long step) {
      return plays.position(0, (int) Math.min(Integer.MAX_VALUE, step));
    }

    /** How many plays the edit adds in this range. */
    int change(Edit edit, long from, long until) {
      return within(edit.in, from, until) - within(edit.out, from, until);
    }

    private int within(Edit.Side side, long from, long until) {
      int count = 0;
      for (int play = 0; play < side.size(); play++) {
        count += from <= side.step(play) && side.step(play) < until && counts(side, play) ? 1 : 0;
      }
      return count;
    }
  }
}
