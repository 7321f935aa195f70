package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import java.util.List;

/** The utility of a known audience, with each demand scored in the quickest way that fits it. */
record TrueUtility(Objective additive, Objective others) implements Objective {
  /**
   * @param offers in order of arrival
   */
  static Objective of(List<Offer> offers, Catalog catalog, int steps) {
    List<Offer> simple = offers.stream().filter(Offer::isAdditive).toList();
    List<Offer> rest = offers.stream().filter(offer -> !offer.isAdditive()).toList();
    if (rest.isEmpty()) {
      return new AdditiveUtility(simple, catalog.size());
    }
    Objective visits = new VisitUtility(rest, catalog, steps);
    return simple.isEmpty()
        ? visits
        : new TrueUtility(new AdditiveUtility(simple, catalog.size()), visits);
  }

  @Override
  public double apply(Edit edit) {
    return additive.apply(edit) + others.apply(edit);
  }

  @Override
  public void undo(Edit edit) {
    additive.undo(edit);
    others.undo(edit);
  }

  @Override
  public long work() {
    return additive.work() + others.work();
  }
}
