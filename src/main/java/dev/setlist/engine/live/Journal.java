package dev.setlist.engine.live;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Where a run records what it does. It announces nothing that has not been stored. */
@FunctionalInterface
public interface Journal {
  /** Completes once the entries would outlast a crash. One call at a time. */
  CompletableFuture<?> append(List<Entry> entries);
}
