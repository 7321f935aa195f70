package dev.setlist.cli;

import dev.setlist.engine.Engine;
import dev.setlist.server.Server;
import dev.setlist.server.ServerOptions;
import dev.setlist.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The server that a load test starts for itself. Its store is temporary unless one is named. */
final class LocalServer implements AutoCloseable {
  private final @Nullable Path folder;
  private final @Nullable Store store;
  private final Server server;

  /** Keeps out the machine's other users. */
  private final String token = UUID.randomUUID().toString();

  LocalServer(Engine engine, @Nullable String location) throws IOException {
    folder = location == null ? Files.createTempDirectory("setlist-load") : null;
    store = Stores.named(location == null ? String.valueOf(folder) : location, false);
    server = Server.start(engine, new ServerOptions("127.0.0.1", 0, token, null, List.of(), store));
  }

  String token() {
    return token;
  }

  String url() {
    return server.url();
  }

  @Override
  public void close() throws IOException {
    try (store) {
      server.close();
    }
    if (folder != null) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
