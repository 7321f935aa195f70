package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.Node;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.Rule;
import dev.setlist.spi.StepParser;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The type of {@link NoSilence}. */
public final class NoSilenceType implements ConstraintType<NoSilence> {

  @Override
  public String name() {
    return "no-silence";
  }

  @Override
  public String summary() {
    return "fills empty steps with the allowed item that was played longest ago";
  }

  @Override
  public String example() {
    return "{type: no-silence}";
  }

  @Override
  public Class<NoSilence> constraintClass() {
    return NoSilence.class;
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
  public Optional<Rule> newRule(NoSilence constraint, Scenario scenario) {
    if (!scenario.listsItems()) {
      throw new BadInputException("no-silence needs items: the catalog to fill the steps from");
    }
    return Optional.of(new LongestUnplayed(scenario.catalog().size()));
  }

  private static final class LongestUnplayed implements FillingRule {
    private final BitSet neverPlayed = new BitSet();

    /** The item that was played longest ago comes first. */
    private final IntLinkedOpenHashSet played = new IntLinkedOpenHashSet();

    LongestUnplayed(int items) {
      neverPlayed.set(0, items);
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
      neverPlayed.clear(item);
      played.addAndMoveToLast(item);
    }

    /** It drops the items that are gone, so that later searches do not pass them again. */
    @Override
    public int fill(IntPredicate allowed, IntPredicate gone) {
      for (int item = neverPlayed.nextSetBit(0);
          item >= 0;
          item = neverPlayed.nextSetBit(item + 1)) {
        if (allowed.test(item)) {
          return item;
        }
        if (gone.test(item)) {
          neverPlayed.clear(item);
        }
      }
      for (IntIterator items = played.iterator(); items.hasNext(); ) {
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
