package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.model.Visit;
import dev.setlist.policy.online.Playthrough;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Modular;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The utility of any known demands. An edit scores the visits that it touches again. */
final class VisitUtility implements Objective {
  private static final int WORK_OF_VISIT = 12;
  private static final int WORK_OF_GAIN = 15;
  private static final int PRODUCTS_IN_UNIT = 8;

  private final List<Offer> offers;
  private final Catalog catalog;
  private final OfferIndex index;

  /** By demand, the steps of its stay at which an item of its offer starts. */
  private final Plays wanted;

  /** By step, the item that was last put there. */
  private final int[] items;

  // By demand.
  private final double[] utilities;
  private final int[] ends;
  private final boolean[] isTouched;

  // The demands that the last edit touched, and their figures before it.
  private final IntArrayList touched = new IntArrayList();
  private final DoubleArrayList oldUtilities = new DoubleArrayList();
  private final IntArrayList oldEnds = new IntArrayList();

  /** By item, the number of the latest scoring that served it. */
  private final long[] servedIn;

  private long scorings;
  private long work;

  VisitUtility(List<Offer> offers, Catalog catalog, int steps) {
    this.offers = offers;
    this.catalog = catalog;
    index = new OfferIndex(offers, catalog.size());
    wanted = new Plays(offers.size());
    items = new int[steps];
    utilities = new double[offers.size()];
    ends = offers.stream().mapToInt(Offer::end).toArray();
    isTouched = new boolean[offers.size()];
    servedIn = new long[catalog.size()];
  }

  /** By offer, the step from which its demand is gone when this sequence plays. */
  static int[] endsUnder(Playthrough sequence, List<Offer> offers, Catalog catalog) {
    VisitUtility visits = new VisitUtility(offers, catalog, sequence.steps());
    visits.record(Edit.playing(sequence), false);
    return IntStream.range(0, offers.size())
        .map(demand -> (int) Math.min(offers.get(demand).end(), visits.visit(demand).end()))
        .toArray();
  }

  @Override
  public double apply(Edit edit) {
    touched.clear();
    oldUtilities.clear();
    oldEnds.clear();
    record(edit, true);
    double rise = 0;
    for (int i = 0; i < touched.size(); i++) {
      int demand = touched.getInt(i);
      isTouched[demand] = false;
      oldUtilities.add(utilities[demand]);
      oldEnds.add(ends[demand]);
      Visit visit = visit(demand);
      utilities[demand] = visit.outcome().utility();
      ends[demand] = (int) Math.min(offers.get(demand).end(), visit.end());
      rise += utilities[demand] - oldUtilities.getDouble(i);
    }
    return rise;
  }

  @Override
  public void undo(Edit edit) {
    record(edit.reversed(), false);
    for (int i = 0; i < touched.size(); i++) {
      utilities[touched.getInt(i)] = oldUtilities.getDouble(i);
      ends[touched.getInt(i)] = oldEnds.getInt(i);
    }
  }

  private void record(Edit edit, boolean touches) {
    for (int play = 0; play < edit.out.size(); play++) {
      record(edit.out.item(play), edit.out.step(play), false, touches);
    }
    for (int play = 0; play < edit.in.size(); play++) {
      items[edit.in.step(play)] = edit.in.item(play);
      record(edit.in.item(play), edit.in.step(play), true, touches);
    }
  }

  private void record(int item, int step, boolean plays, boolean touches) {
    int first = index.from(item, Plays.NONE_BEFORE, step);
    int entry = first;
    for (; index.hasArrived(entry, item, step); entry++) {
      if (step < index.ends[entry]) {
        int demand = index.owners[entry];
        if (plays) {
          wanted.add(demand, step, entry);
        } else {
          wanted.remove(demand, step);
        }
        work += 2;
        if (touches && step < ends[demand] && !isTouched[demand]) {
          isTouched[demand] = true;
          touched.add(demand);
        }
      }
    }
    work += 2 + (entry - first) / 3;
  }

  private Visit visit(int demand) {
    Offer offer = offers.get(demand);
    Utility utility = offer.demand().utility();
    boolean isModular = utility instanceof Modular;
    Visit visit = new Visit(offer.demand(), item -> 0);
    scorings++;
    work += WORK_OF_VISIT;
    try {
      if (!isModular) {
        visit = UtilityTypes.newVisit(offer.demand());
        work += 2L * Math.min(offer.size(), 50);
      }
      for (int i = 0; wanted.at(demand, i) < Math.min(offer.end(), visit.end()); i++) {
        int step = wanted.at(demand, i);
        Item item = catalog.get(items[step]);
        if (servedIn[items[step]] == scorings) {
          work++;
        } else if (isModular) {
          visit.see(step, item, index.worths[wanted.valueAt(demand, i)]);
          work += 2;
        } else {
          visit.see(step, item);
          work += workOfGain(utility, item, i);
        }
        servedIn[items[step]] = scorings;
      }
    } catch (RuntimeException failure) {
      Offer.passOver(failure);
    }
    return visit;
  }

  /** An estimate. A vector is compared with each base, or else with each item served before. */
  private static long workOfGain(Utility utility, Item item, int served) {
    Embedding vector = item.vector();
    long others = utility instanceof Diverse diverse ? diverse.bases().size() : served;
    return WORK_OF_GAIN
        + served
        + (vector == null ? 0 : others * vector.length() / PRODUCTS_IN_UNIT);
  }

  @Override
  public long work() {
    return work;
  }
}
