package dev.setlist.cli;

import akka.remote.RemoteTransportException;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.experiment.CompareJobType;
import dev.setlist.load.LoadJobType;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.server.JobType;
import dev.setlist.server.Server;
import dev.setlist.server.ServerOptions;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.runs.ServerSettings;
import dev.setlist.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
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
final class ServeCommand extends Subcommand {
  private static final String DEFAULT_NODE = "127.0.0.1:25520";
  private static final long STOP_TIMEOUT_SECONDS = 20;
  private static final int MAX_PORT = 65_535;
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127\\.|\\[?::1");
  private static final Pattern TOKEN = Pattern.compile("[\\w.~+/-]+=*");

  @Option(
      names = "--host",
      paramLabel = "H",
      description =
          "The address to listen on. A non-loopback address needs a token. Default: 127.0.0.1.")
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
          "The token that clients must send. Set SETLIST_TOKEN instead to hide it from other"
              + " users.")
  private @Nullable String token = System.getenv("SETLIST_TOKEN");

  @Option(
      names = "--store",
      paramLabel = "DIR|JDBC_URL",
      description =
          "A folder, a PostgreSQL database, or none. Default: the folder setlist-store/PORT.")
  private @Nullable String store;

  @Option(
      names = "--seed-nodes",
      paramLabel = "HOST:PORT,...",
      description = "Joins a cluster through these nodes. It needs PostgreSQL.")
  private @Nullable String seeds;

  @Option(
      names = "--node",
      paramLabel = "HOST:PORT",
      description = "Where this node listens to the others. Default: " + DEFAULT_NODE + ".")
  private @Nullable String node;

  @Option(names = "--no-demo", description = "Starts with no run.")
  private boolean noDemo;

  private volatile boolean stopping;

  @Override
  int run(Terminal terminal) throws IOException {
    Limits.check("--port", port, 0, MAX_PORT);
    if (data != null && !Files.isDirectory(data)) {
      throw new BadInputException("--data: " + data + " is not a folder");
    }
    checkToken(token);
    boolean clustered = seeds != null;
    if (node != null && !clustered) {
      throw new BadInputException("--node goes with --seed-nodes");
    }
    CompletableFuture<Engine> starting = clustered ? null : startEngine();
    String address = Objects.requireNonNullElse(node, DEFAULT_NODE);
    Config cluster = seeds == null ? ConfigFactory.empty() : clusterSettings(address, seeds);
    Store opened =
        store == null && !clustered
            ? Stores.openDefault(port)
            : Stores.named(Objects.requireNonNullElse(store, "none"), clustered);
    Engine engine = starting == null ? startNode(address, cluster) : starting.join();
    CompletableFuture<Void> warm = new CompletableFuture<>();
    Server server = start(engine, opened, warm);
    WarmUp.start(
        warm, ServerSettings.from(engine.launcher().system().settings().config()).warmUp());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, opened)));
    if (!noDemo && !clustered) {
      server.startDemo();
    }
    terminal.print("Setlist is at " + server.url() + "\n");
    String place = opened == null ? "memory only" : opened.name();
    terminal.note("Runs are kept in " + place + ". Ctrl-C stops it.");
    engine.await(Futures.direct(engine.launcher().system().getWhenTerminated()));
    if (!stopping) {
      terminal.error("this node was removed from its cluster; start it again");
    }
    return Main.OUR_FAULT;
  }

  private Config clusterSettings(String nodeAddress, String seedNodes) {
    Config settings = Membership.settings(nodeAddress, List.of(seedNodes.split(",", -1)));
    if (LOOPBACK.matcher(host).lookingAt() && !LOOPBACK.matcher(nodeAddress).lookingAt()) {
      throw new BadInputException(
          "the other nodes pass requests on to this one, so --host must be an address that they can"
              + " reach");
    }
    return settings;
  }

  private static Engine startNode(String address, Config settings) {
    try {
      return Engine.start(settings);
    } catch (RemoteTransportException failure) {
      throw new BadInputException(
          "--node: cannot listen on " + address + "; it is in use, or no address of this machine",
          failure);
    }
  }

  private Server start(Engine engine, @Nullable Store opened, CompletableFuture<Void> warm) {
    try {
      List<JobType> jobs = List.of(new LoadJobType(), new CompareJobType(engine));
      return Server.start(engine, new ServerOptions(host, port, token, data, jobs, opened, warm));
    } catch (BadInputException refusal) {
      if (opened != null) {
        opened.close();
      }
      throw refusal;
    }
  }

  /** Every acknowledged change is already stored, so this only cleans up and hands runs over. */
  private void stop(Server server, @Nullable Store opened) {
    stopping = true;
    Futures.inBackground(
            () -> {
              try (opened) {
                server.close();
              }
              return true;
            })
        .completeOnTimeout(false, STOP_TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .exceptionally(failure -> false)
        .join();
  }

  static void checkToken(@Nullable String token) {
    if (token != null && !TOKEN.matcher(token).matches()) {
      throw new BadInputException("a token is made of letters, digits and any of -._~+/");
    }
  }
}
