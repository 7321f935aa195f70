package dev.setlist.testing;

import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.experiment.CompareWorkshop;
import dev.setlist.load.LoadWorkshop;
import dev.setlist.server.Server;
import dev.setlist.server.ServerOptions;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** A server on a free loopback port, with its own engine. */
public final class TestServer implements AutoCloseable {
  public final Engine engine;
  public final Server server;
  public final Client client;

  /**
   * Starts one.
   *
   * @param settings lines of the block {@code setlist.server}
   */
  public TestServer(int port, String token, Path data, String settings) {
    engine = Engine.start(ConfigFactory.parseString("setlist.server {\n" + settings + "\n}"));
    server =
        Server.start(
            engine,
            new ServerOptions("127.0.0.1", port, token, data),
            List.of(new LoadWorkshop(), new CompareWorkshop(engine)));
    client = new Client(server.url());
  }

  public static TestServer with(String settings) {
    return new TestServer(0, null, null, settings);
  }

  public int port() {
    return URI.create(server.url()).getPort();
  }

  @Override
  public void close() {
    server.close();
    engine.close();
  }
}
