package dev.setlist.cli;

import dev.setlist.engine.Engine;
import dev.setlist.experiment.CompareWorkshop;
import dev.setlist.load.LoadWorkshop;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.server.Server;
import dev.setlist.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Serves until the process is ended. */
@Command(
    name = "serve",
    description = "Serves the dashboard and the HTTP API for live runs.",
    footer = {
      "  setlist serve --data ~/data",
      "  SETLIST_TOKEN=$(openssl rand -hex 16) setlist serve --host 0.0.0.0"
    })
final class ServeCommand implements Callable<Integer> {
  private static final int LAST_PORT = 65_535;
  private static final Pattern TOKEN = Pattern.compile("[\\w.~+/-]+=*");

  private final Terminal terminal;
  private final Supplier<CompletableFuture<Engine>> engines;

  @Option(
      names = "--host",
      paramLabel = "H",
      description = "The address to listen on. Any but loopback needs a token. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "0 takes any free port. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The only folder that scenarios may read files from. Default: none.")
  private @Nullable Path data;

  @Option(
      names = "--token",
      paramLabel = "T",
      description =
          "What clients must present. SETLIST_TOKEN sets it too, out of sight of other users.")
  private @Nullable String token = System.getenv("SETLIST_TOKEN");

  @Option(
      names = "--store",
      paramLabel = "DIR|JDBC_URL",
      description = "Accepted, and not used: runs are kept in memory.")
  private @Nullable String store;

  @Option(names = "--no-demo", description = "Starts with no run.")
  private boolean noDemo;

  ServeCommand(Terminal terminal, Supplier<CompletableFuture<Engine>> engines) {
    this.terminal = terminal;
    this.engines = engines;
  }

  @Override
  public Integer call() throws IOException {
    Limits.check("--port", port, 0, LAST_PORT);
    if (data != null && !Files.isDirectory(data)) {
      throw new BadInputException("--data: " + data + " is not a folder");
    }
    checkToken(token);
    Engine engine = engines.get().join();
    Server server =
        Server.start(
            engine,
            new ServerOptions(host, port, token, data),
            List.of(new LoadWorkshop(), new CompareWorkshop(engine)));
    if (!noDemo) {
      server.startDemo();
    }
    terminal.print("Setlist is at " + server.url() + "\n");
    terminal.note(
        store == null
            ? "Ctrl-C stops it."
            : "--store is not used: runs are kept in memory, and end with the server.");
    // Nothing has to be saved or said to viewers, so Ctrl-C simply ends the process.
    return engine.await(new CompletableFuture<>());
  }

  static void checkToken(@Nullable String token) {
    if (token != null && !TOKEN.matcher(token).matches()) {
      throw new BadInputException("a token is made of letters, digits and any of -._~+/");
    }
  }
}
