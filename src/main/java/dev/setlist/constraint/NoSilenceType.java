package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import dev.setlist.spi.StepParser;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The type of {@link NoSilence}. */
public final class NoSilenceType extends AbstractConstraintType<NoSilence> {
  public NoSilenceType() {
    super(
        NoSilence.class,
        "no-silence",
        "fills empty steps with the allowed item that was played longest ago",
        "{type: no-silence}");
  }

  @Override
  public boolean dependsOnHistory() {
    return false;
  }

  @Override
  public NoSilence read(Node node, StepParser steps) {
    return new NoSilence();
  }

  @Override
  public void write(NoSilence constraint, FieldWriter out) {}

  @Override
  public String sentence(NoSilence constraint, Phrases phrases) {
    return "No silence while any item is allowed";
  }

  @Override
  public Optional<Rule> newRule(NoSilence constraint, Scenario scenario) {
    if (!scenario.listsItems()) {
      throw new BadInputException("no-silence needs items: the catalog to fill the steps from");
    }
    return Optional.of(new LongestUnplayed(scenario.catalog()));
  }

  private static final class LongestUnplayed implements FillingRule {
    private final Catalog catalog;

    /** The items that this run has not played. Those that played before it come last. */
    private final IntRBTreeSet neverPlayed;

    private final Object2LongOpenHashMap<String> stepsBefore = new Object2LongOpenHashMap<>();

    /** The item that was played longest ago comes first. */
    private final IntLinkedOpenHashSet played = new IntLinkedOpenHashSet();

    LongestUnplayed(Catalog catalog) {
      this.catalog = catalog;
      stepsBefore.defaultReturnValue(Long.MIN_VALUE);
      neverPlayed = new IntRBTreeSet(this::compare);
    }

    private int compare(int one, int other) {
      int byTime =
          stepsBefore.isEmpty()
              ? 0
              : Long.compare(
                  stepsBefore.getLong(catalog.get(one).id()),
                  stepsBefore.getLong(catalog.get(other).id()));
      return byTime != 0 ? byTime : Long.compare(catalog.numberOf(one), catalog.numberOf(other));
    }

    @Override
    public void playedBefore(Item item, long step) {
      stepsBefore.put(item.id(), step);
    }

    @Override
    public void itemAdded(int item) {
      neverPlayed.add(item);
    }

    @Override
    public void itemRemoved(int item) {
      neverPlayed.remove(item);
      played.remove(item);
    }

    @Override
    public boolean allows(int item, long step) {
      return true;
    }

    @Override
    public void advance(int item, long step) {
      if (item != NONE) {
        markPlayed(item);
      }
    }

    private void markPlayed(int item) {
      neverPlayed.remove(item);
      played.addAndMoveToLast(item);
    }

    @Override
    public int fill(IntPredicate allowed, IntPredicate gone) {
      int item = first(neverPlayed.iterator(), allowed, gone);
      return item != NONE ? item : first(played.iterator(), allowed, gone);
    }

    /** Drops the items that are gone, so that later searches do not pass them again. */
    private static int first(IntIterator items, IntPredicate allowed, IntPredicate gone) {
      while (items.hasNext()) {
        int item = items.nextInt();
        if (allowed.test(item)) {
          return item;
        }
        if (gone.test(item)) {
          items.remove();
        }
      }
      return NONE;
    }

    @Override
    public double[] save() {
      return IntStream.of(played.toIntArray()).asDoubleStream().toArray();
    }

    @Override
    public void restore(double[] saved) {
      DoubleStream.of(saved).forEach(item -> markPlayed((int) item));
    }
  }
}
