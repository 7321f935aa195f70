package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.Http;
import akka.http.javadsl.ServerBinding;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.PostedScenario;
import dev.setlist.scenario.Simulations;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Serves live runs and the dashboard on an engine. */
public final class Server implements AutoCloseable {
  private static final Duration CLOSING_TIME = Duration.ofMillis(200);

  /** Akka HTTP's defaults that bite. Bodies are limited by {@link Bodies}, which says why. */
  private static final String HTTP_SETTINGS =
      """
      akka.http.server {
        server-header = ""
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
  private static final int DEMO_HEAD_START_STEPS = 240;
  private static final List<String> DEMO_SETTINGS =
      List.of(
          "name=Radio: plan against greedy and the baselines",
          "policy=plan",
          "audience.size=endless",
          "race=[greedy, loop-top-10, loop-top-100, random]",
          "clock=3");

  private final Runs runs;
  private final List<JobApi> jobs;
  private final ServerBinding binding;
  private final String host;

  private Server(Runs runs, List<JobApi> jobs, ServerBinding binding, String host) {
    this.jobs = jobs;
    this.runs = runs;
    this.binding = binding;
    this.host = host;
  }

  /**
   * Starts listening.
   *
   * @throws BadInputException if it cannot or must not listen there
   */
  public static Server start(Engine engine, ServerOptions options) {
    return start(engine, options, List.of());
  }

  /** The same, offering these kinds of job too. */
  public static Server start(Engine engine, ServerOptions options, List<Workshop> workshops) {
    InetAddress address = resolve(options.host());
    if (!address.isLoopbackAddress() && options.token() == null) {
      throw new BadInputException(
          options.host()
              + " can be reached from other machines, so it needs a token: set SETLIST_TOKEN, or"
              + " give --token");
    }
    ActorSystem<Void> system = engine.stagehand().system();
    ServerSettings settings = ServerSettings.from(system.settings().config());
    Metrics metrics = new Metrics();
    Runs runs = new Runs(engine.stagehand(), settings, options.dataFolder(), metrics::stepped);
    CompletableFuture<Workshop.Premises> premises = new CompletableFuture<>();
    List<JobApi> jobs = workshops.stream().map(kind -> new JobApi(kind, premises::join)).toList();
    Config http =
        ConfigFactory.systemProperties()
            .withFallback(ConfigFactory.parseString(HTTP_SETTINGS))
            .withFallback(system.settings().config());
    try {
      ServerBinding binding =
          Http.get(system)
              .newServerAt(address.getHostAddress(), options.port())
              .withSettings(akka.http.javadsl.settings.ServerSettings.create(http))
              .logTo(akka.event.NoLogging$.MODULE$)
              .bind(new Routes(runs, metrics, jobs, new Guard(options), settings, system).route())
              .toCompletableFuture()
              .join();
      Server server = new Server(runs, jobs, binding, options.host());
      premises.complete(
          new Workshop.Premises(
              server.url(), options.token(), options.dataFolder(), settings.perRun().demands()));
      return server;
    } catch (CompletionException failure) {
      runs.close();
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

  /** Starts the race that the dashboard opens with, far enough in that it has something to show. */
  public void startDemo() {
    PostedScenario radio =
        new PostedScenario(
            Simulations.text("radio").getBytes(UTF_8), PostedScenario.Form.YAML, DEMO_SETTINGS);
    runs.start(DEMO, runs.prepare(radio)).live().step(DEMO_HEAD_START_STEPS).join();
  }

  /** The address of the dashboard, with a slash at the end. */
  public String url() {
    boolean everywhere = binding.localAddress().getAddress().isAnyLocalAddress();
    String name =
        everywhere
            ? "localhost"
            : host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return "http://" + name + ":" + binding.localAddress().getPort() + "/";
  }

  /** Stops all runs, and closes every connection without waiting for it. */
  @Override
  public void close() {
    jobs.forEach(JobApi::close);
    runs.close();
    binding.terminate(CLOSING_TIME).toCompletableFuture().join();
  }
}
