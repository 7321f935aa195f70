package dev.setlist.spi;

import dev.setlist.model.Catalog;
import java.util.function.Supplier;

/** What the gain trackers of one run share. Thread-safe. */
public interface TrackerContext {
  Catalog catalog();

  /** Returns the run's index of this class and key, and builds it on the first call. */
  <T> T index(Class<T> type, String key, Supplier<T> builder);
}
