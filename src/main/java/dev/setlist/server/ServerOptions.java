package dev.setlist.server;

import dev.setlist.store.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens, and what it may use.
 *
 * @param port 0 for any free port
 * @param token the token that clients must send; required on any address but loopback
 * @param dataFolder the only folder that posted scenarios may read files from
 * @param jobTypes the long jobs that the server offers
 * @param store null to keep runs in memory only; the caller closes the store after the server
 * @param warm health checks wait for it. The server completes it when a client sends a change.
 */
public record ServerOptions(
    String host,
    int port,
    @Nullable String token,
    @Nullable Path dataFolder,
    List<JobType> jobTypes,
    @Nullable Store store,
    CompletableFuture<Void> warm) {

  /** For a server that needs no warm-up. */
  public ServerOptions(
      String host,
      int port,
      @Nullable String token,
      @Nullable Path dataFolder,
      List<JobType> jobTypes,
      @Nullable Store store) {
    this(host, port, token, dataFolder, jobTypes, store, CompletableFuture.completedFuture(null));
  }
}
