package dev.setlist.testing;

import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.experiment.CompareJobType;
import dev.setlist.load.LoadJobType;
import dev.setlist.server.Server;
import dev.setlist.server.ServerOptions;
import dev.setlist.store.Store;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** A server on a free loopback port, with its own engine. */
public final class TestServer implements AutoCloseable {
  public final Engine engine;
  public final Server server;
  public final Client client;
  private final Store store;

  /**
   * Starts a server with no store.
   *
   * @param settings lines of the block {@code setlist.server}
   */
  public TestServer(int port, String token, Path data, String settings) {
    this(port, token, data, settings, null);
  }

  /** Starts a server that keeps its runs in this store, and closes the store when it stops. */
  public TestServer(int port, String token, Path data, String settings, Store store) {
    this.store = store;
    // A busy machine must not make the server refuse what a test sends.
    engine =
        Engine.start(
            ConfigFactory.parseString(
                "setlist.server {\nmax-arrival-wait = 1h\n" + settings + "\n}"));
    server =
        Server.start(
            engine,
            new ServerOptions(
                "127.0.0.1",
                port,
                token,
                data,
                List.of(new LoadJobType(), new CompareJobType(engine)),
                store));
    client = new Client(server.url());
  }

  public static TestServer with(String settings) {
    return new TestServer(0, null, null, settings);
  }

  /** The setting that gives all runs together about this many megabytes. */
  public static String budgetOf(int megabytes) {
    return "all-runs-heap-share = "
        + BigDecimal.valueOf(megabytes * 1e6 / (double) Runtime.getRuntime().maxMemory())
            .toPlainString();
  }

  public int port() {
    return URI.create(server.url()).getPort();
  }

  @Override
  public void close() {
    server.close();
    if (store != null) {
      store.close();
    }
    engine.close();
  }
}
