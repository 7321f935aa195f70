package dev.setlist.utility;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Utility;
import dev.setlist.spi.GainTracker;
import org.jspecify.annotations.Nullable;

/** Makes the trackers of one run, which share indexes over its catalog. Thread-safe. */
public final class GainTrackers {
  private final Catalog catalog;
  private @Nullable CoverIndex covers;
  private @Nullable CosineColumns cosines;

  public GainTrackers(Catalog catalog) {
    this.catalog = catalog;
  }

  public GainTracker track(Demand demand) {
    Utility utility = demand.utility();
    if (utility instanceof Modular modular) {
      return new ModularTracker(modular, demand.weight(), catalog);
    }
    if (utility instanceof Coverage coverage) {
      return new CoverageTracker(coverage, demand.weight(), covers());
    }
    if (utility instanceof Diverse diverse) {
      return new DiverseTracker(diverse, demand.weight(), cosines());
    }
    return new OracleTracker(utility, demand.weight(), catalog);
  }

  private synchronized CoverIndex covers() {
    if (covers == null) {
      covers = new CoverIndex(catalog.items());
    }
    return covers;
  }

  private synchronized CosineColumns cosines() {
    if (cosines == null) {
      cosines = new CosineColumns(catalog.items());
    }
    return cosines;
  }
}
