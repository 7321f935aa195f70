package dev.setlist.engine.live.journal;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Stores a run's entries. The run publishes no status or reply before its entries are stored. */
@FunctionalInterface
public interface Journal {
  /** Completes when the entries would survive a crash. The run makes one call at a time. */
  CompletableFuture<?> append(List<Entry> entries);
}
