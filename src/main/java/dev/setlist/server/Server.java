package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import akka.http.javadsl.Http;
import akka.http.javadsl.ServerBinding;
import akka.stream.javadsl.Flow;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.PreparedRun;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import scala.concurrent.ExecutionContext;

/** Serves live runs and the dashboard on an engine. */
public final class Server implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofMillis(200);

  /** Overrides of Akka HTTP's defaults. {@link BodyReader} limits bodies, with clearer errors. */
  private static final String HTTP_SETTINGS =
      """
      akka.http.server {
        server-header = ""
        default-host-header = localhost
        request-timeout = infinite
        idle-timeout = 10 minutes
        max-connections = 4096
        backlog = 1024
        transparent-head-requests = on
        socket-options.tcp-no-delay = true
        websocket.periodic-keep-alive-max-idle = 20 seconds
        parsing.max-content-length = infinite
        parsing.max-chunk-size = 64m
        parsing.illegal-header-warnings = off
        parsing.error-handler = dev.setlist.server.MalformedRequests
      }
      """;

  private static final String DEMO = "demo";
  private static final int DEMO_HEAD_START_STEPS = 300;

  /** With so few earlier listeners, learn starts level with the loops and is seen to pull away. */
  private static final List<String> DEMO_SETTINGS =
      List.of(
          "name=Strangers: learn against the loops",
          "audience.size=endless",
          "audience.items=300",
          "audience.arrivals.rate=3",
          "audience.told.history=4",
          "race=[loop-top-30, loop-top-100, random]",
          "clock=3");

  private final ServerContext context;
  private final ServerBinding binding;
  private volatile Cancellable checks = Cancellable.alreadyCancelled();

  private Server(ServerContext context, ServerBinding binding) {
    this.context = context;
    this.binding = binding;
  }

  /**
   * Starts listening. A server outside a cluster first resumes every stored run.
   *
   * @throws BadInputException if it cannot or must not listen there
   */
  public static Server start(Engine engine, ServerOptions options) {
    InetAddress address = resolve(options.host());
    if (!address.isLoopbackAddress() && options.token() == null) {
      throw new BadInputException(
          options.host()
              + " can be reached from other machines, so it needs a token: set SETLIST_TOKEN, or"
              + " give --token");
    }
    ServerContext context = new ServerContext(engine, options);
    NodeProxy proxy = context.proxy;
    if (proxy == null) {
      context.runs.resumeAll();
      context.endRunsLeftBehind();
    }
    Server server = new Server(context, bind(context, address, options));
    context.url.complete(server.url());
    if (proxy != null) {
      String reachable =
          address.isAnyLocalAddress() ? Membership.hostOf(context.system) : options.host();
      context.runs.joinAs(server.urlOn(reachable), proxy.membership::isUp);
      // The runs of a lost node come here later.
      server.checks =
          context
              .system
              .scheduler()
              .scheduleWithFixedDelay(
                  ActiveJob.SAVE_INTERVAL,
                  ActiveJob.SAVE_INTERVAL,
                  context::endRunsLeftBehind,
                  ExecutionContext.fromExecutor(context.heavyWork));
    }
    return server;
  }

  private static ServerBinding bind(
      ServerContext context, InetAddress address, ServerOptions options) {
    ActorSystem<?> system = context.system;
    Config http =
        ConfigFactory.systemProperties()
            .withFallback(ConfigFactory.parseString(HTTP_SETTINGS))
            .withFallback(system.settings().config());
    try {
      return Http.get(system)
          .newServerAt(address.getHostAddress(), options.port())
          .withSettings(akka.http.javadsl.settings.ServerSettings.create(http))
          .logTo(akka.event.NoLogging$.MODULE$)
          .bindFlow(Flow.fromGraph(new ConnectionWatch()).mapAsync(1, Routes.handler(context)))
          .toCompletableFuture()
          .join();
    } catch (CompletionException failure) {

      context.runs.close();
      Throwable root = failure;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      String cause = String.valueOf(root.getMessage()).replaceFirst(".*] ", "");
      throw new BadInputException(
          cause.contains("in use")
              ? "port " + options.port() + " is in use; choose another with --port"
              : "cannot listen on " + options.host() + ":" + options.port() + ": " + cause,
          failure);
    }
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException unknown) {
      throw new BadInputException(
          "--host: no address is known for " + Spelling.quote(host), unknown);
    }
  }

  /**
   * Starts the demo run that the dashboard opens with, and advances it so that its chart has data.
   * The demo is not stored.
   */
  public void startDemo() {
    byte[] yaml = Simulations.text("strangers").getBytes(UTF_8);
    PreparedRun demo =
        PreparedRun.read(yaml, PostedScenario.Form.YAML, DEMO_SETTINGS, null, Limits.DEMANDS);
    HostedRun run = context.runs.startUnstored(DEMO, demo).join();
    // A client may delete or finish the demo meanwhile, since the server is already listening.
    run.live()
        .ask(new RunRequest.Step(DEMO_HEAD_START_STEPS))
        .exceptionally(ended -> List.of())
        .join();
  }

  /** The address of the dashboard, with a slash at the end. */
  public String url() {
    boolean isAny = binding.localAddress().getAddress().isAnyLocalAddress();
    return urlOn(isAny ? "localhost" : context.options.host()) + "/";
  }

  private String urlOn(String name) {
    String host = name.contains(":") && !name.startsWith("[") ? "[" + name + "]" : name;
    return "http://" + host + ":" + binding.localAddress().getPort();
  }

  /**
   * Stops all runs, and closes every connection without waiting for its requests. A cluster node
   * then leaves its cluster.
   */
  @Override
  public void close() {
    checks.cancel();
    context.jobs.forEach(Jobs::close);

    context.runs.close();
    if (!context.system.getWhenTerminated().toCompletableFuture().isDone()) {
      binding.terminate(CLOSE_TIMEOUT).toCompletableFuture().join();
    }
    NodeProxy proxy = context.proxy;
    if (proxy != null) {
      proxy.membership.close();
    }
  }
}
