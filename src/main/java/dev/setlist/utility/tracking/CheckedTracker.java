package dev.setlist.utility.tracking;

import dev.setlist.model.Catalog;
import dev.setlist.model.Limits;
import dev.setlist.spi.Extension;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import java.util.stream.IntStream;

/** Checks that a plug-in's tracker reports only items that exist, and that no gain rises. */
final class CheckedTracker implements GainTracker {
  private final Extension plugin;
  private final GainTracker tracker;
  private final Catalog catalog;
  private double[] gains = {};

  CheckedTracker(Extension plugin, GainTracker tracker, Catalog catalog) {
    this.plugin = plugin;
    this.tracker = tracker;
    this.catalog = catalog;
  }

  @Override
  public Gains offer() {
    Gains offer = copyOf(tracker.offer(), catalog.size());
    if (IntStream.of(offer.keys()).distinct().count() < offer.keys().length) {
      throw new PluginException(plugin, "offered an item twice");
    }
    gains = offer.values().clone();
    return offer;
  }

  @Override
  public Gains serve(int position) {
    Gains changes = copyOf(tracker.serve(position), gains.length);
    for (int i = 0; i < changes.keys().length; i++) {
      int key = changes.keys()[i];
      double gain = changes.values()[i];
      if (gain > gains[key] + Limits.ROUNDING * (utility() + gain)) {
        throw new PluginException(plugin, "is not submodular: a gain rose");
      }
      gains[key] = Math.min(gains[key], gain);
      changes.values()[i] = gains[key];
    }
    return changes;
  }

  @Override
  public double utility() {
    return tracker.utility();
  }

  /** Copies, because the engine changes the arrays and the plug-in may still use them. */
  private Gains copyOf(Gains reported, int keyLimit) {
    if (reported.keys().length != reported.values().length
        || IntStream.of(reported.keys()).anyMatch(key -> key < 0 || key >= keyLimit)) {
      throw new PluginException(plugin, "reported a gain for an item that does not exist");
    }
    return new Gains(reported.keys().clone(), reported.values().clone());
  }
}
