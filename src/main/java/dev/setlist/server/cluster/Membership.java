package dev.setlist.server.cluster;

import akka.actor.Address;
import akka.actor.AddressFromURIString;
import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import akka.cluster.MemberStatus;
import akka.cluster.sharding.typed.javadsl.ClusterSharding;
import akka.cluster.sharding.typed.javadsl.Entity;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import akka.cluster.typed.JoinSeedNodes;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins this node to a cluster, and finds the node of each run. Thread-safe. */
public final class Membership implements AutoCloseable {
  private static final String SETTINGS =
      """
      akka {
        # Remoting's own hook would disconnect the node before it had handed over its runs.
        jvm-shutdown-hooks = off
        actor.provider = cluster
        actor.allow-java-serialization = off
        actor.serializers.setlist = dev.setlist.server.cluster.RunLocatorSerializer
        actor.serialization-bindings."dev.setlist.server.cluster.RunLocator$Remote" = setlist
        cluster {
          downing-provider-class = akka.cluster.sbr.SplitBrainResolverProvider
          split-brain-resolver { active-strategy = keep-majority, stable-after = 5s }
          seed-node-timeout = 1s
          jmx.enabled = off
          distributed-data.durable.keys = []
          sharding { number-of-shards = 120, retry-interval = 1s, rebalance-interval = 5s }
          # A run whose node is lost halfway through a move is unavailable for this long.
          sharding.handoff-timeout = 8s
        }
      }
      """;

  /** Akka's default suites work only with RSA certificates. */
  private static final String TLS_DEFAULTS =
      """
      akka.remote.artery.ssl.config-ssl-engine.enabled-algorithms = [
        TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384
        TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384
        TLS_DHE_RSA_WITH_AES_256_GCM_SHA384
      ]
      """;

  private static final Pattern ADDRESS =
      Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:]+]):(\\d{1,5})");
  private static final String MOVING = "the run is being moved to another node; try again";
  private static final String HOST = "akka.remote.artery.canonical.hostname";
  private static final String PORT = "akka.remote.artery.canonical.port";
  private static final String SEEDS = "setlist.seed-nodes";
  private static final Duration TICK_INTERVAL = Duration.ofSeconds(1);
  private static final Duration LOCATE_TIMEOUT = Duration.ofSeconds(3);

  /** The other nodes need at least this long to replace a silent node. */
  private static final long LONG_PAUSE_NANOS = Duration.ofSeconds(8).toNanos();

  /** A node that was replaced finds out within this time. */
  private static final long DISTRUST_NANOS = Duration.ofSeconds(10).toNanos();

  private final ActorSystem<?> system;
  private final Cluster cluster;
  private final ClusterSharding sharding;
  private final Store store;
  private final boolean isFirstSeed;
  private final Cancellable timer;
  private final AtomicReference<Liveness> liveness =
      new AtomicReference<>(new Liveness(System.nanoTime(), System.nanoTime()));

  /** The store work of the latest tick. Only the timer uses this, and its ticks never overlap. */
  private volatile CompletableFuture<?> tickWork = CompletableFuture.completedFuture(null);

  /** When this JVM was last seen running, and until when it distrusts its own membership. */
  private record Liveness(long seenNanos, long distrustEndNanos) {
    Liveness seenAt(long now) {
      return new Liveness(
          now, now - seenNanos > LONG_PAUSE_NANOS ? now + DISTRUST_NANOS : distrustEndNanos);
    }
  }

  /** Offers this node for runs. The system must have been started with {@link #settings}. */
  public Membership(ActorSystem<?> system, RunHost host, Store store) {
    this.system = system;
    this.store = store;
    cluster = Cluster.get(system);
    sharding = ClusterSharding.get(system);
    sharding.init(Entity.of(RunLocator.KEY, entity -> RunLocator.create(entity, host)));
    List<Address> seeds =
        system.settings().config().getStringList(SEEDS).stream()
            .map(AddressFromURIString::parse)
            .toList();
    Address own = cluster.selfMember().address();
    isFirstSeed = seeds.get(0).equals(own);
    List<Address> others = seeds.stream().filter(seed -> !seed.equals(own)).toList();
    cluster.manager().tell(new JoinSeedNodes(others));
    timer =
        system
            .scheduler()
            .scheduleWithFixedDelay(
                TICK_INTERVAL, TICK_INTERVAL, this::tick, system.executionContext());
  }

  /**
   * The settings that make an engine a cluster node. System properties override them.
   *
   * @param node where this node listens for other nodes, as {@code host:port}
   * @param seeds the {@code host:port} of each node to join through; the first forms a new cluster
   */
  public static Config settings(String node, List<String> seeds) {
    Matcher own = address("--node", node);
    List<String> urls =
        seeds.stream()
            .map(seed -> "akka://setlist@" + address("--seed-nodes", seed.strip()).group())
            .toList();
    return ConfigFactory.parseMap(Map.of(HOST, own.group(1), PORT, own.group(2), SEEDS, urls))
        .withFallback(ConfigFactory.parseString(SETTINGS))
        .withFallback(ConfigFactory.defaultApplication())
        .withFallback(ConfigFactory.parseString(TLS_DEFAULTS));
  }

  private static Matcher address(String option, String text) {
    Matcher address = ADDRESS.matcher(text);
    if (!address.matches() || address.group(1).matches("0\\.0\\.0\\.0|\\[::]")) {
      throw new BadInputException(
          option
              + ": must be like 10.0.0.1:25520, an address that the other nodes can reach, not "
              + Spelling.quote(text));
    }
    Limits.check(option + ": the port", Long.parseLong(address.group(2)), 1, 65_535);
    return address;
  }

  public static boolean isNode(ActorSystem<?> system) {
    return system.settings().config().getString("akka.actor.provider").equals("cluster");
  }

  /** The host that the other nodes know this one by. */
  public static String hostOf(ActorSystem<?> system) {
    return system.settings().config().getString(HOST);
  }

  public boolean isUp() {
    return isTrusted() && cluster.selfMember().status().equals(MemberStatus.up());
  }

  /** False for a while after this JVM was frozen for so long that it may have been replaced. */
  public boolean isTrusted() {
    Liveness now = liveness.updateAndGet(last -> last.seenAt(System.nanoTime()));
    return now.seenNanos() - now.distrustEndNanos() >= 0;
  }

  /** The address of the node that has the run, after that node has resumed the run if needed. */
  public CompletableFuture<String> locate(String id) {
    return Futures.direct(
            sharding.entityRefFor(RunLocator.KEY, id).ask(RunLocator.Locate::new, LOCATE_TIMEOUT))
        .handle(
            (location, failure) -> {
              String error = failure != null ? MOVING : location.error();
              if (error != null) {
                throw new Refusal(Refusal.Kind.UNAVAILABLE, error);
              }
              String url = location.url();
              if (url == null) {
                throw Refusal.noRun(id);
              }
              return url;
            });
  }

  private void tick() {
    if (!isTrusted() || !tickWork.isDone()) {
      return;
    }
    if (isUp()) {
      boolean isLeader = cluster.selfMember().address().equals(cluster.state().getLeader());
      tickWork =
          CompletableFuture.allOf(
              store.heartbeat().write(),
              isLeader ? resumeStoredRuns() : CompletableFuture.completedFuture(null));
    } else if (isFirstSeed && cluster.state().members().isEmpty()) {
      tickWork = store.heartbeat().isRecent().thenAccept(this::formClusterUnless);
    }
  }

  /** By default, the first seed would form a second cluster if the others replied slowly. */
  private void formClusterUnless(boolean othersAreUp) {
    if (!othersAreUp) {
      cluster.manager().tell(Join.create(cluster.selfMember().address()));
    }
  }

  /** A run must continue even without requests, so the leader locates every unfinished run. */
  private CompletableFuture<?> resumeStoredRuns() {
    RunLocator.Locate locate = new RunLocator.Locate(system.ignoreRef());
    return store
        .listUnfinished()
        .thenAccept(
            runs ->
                runs.forEach(run -> sharding.entityRefFor(RunLocator.KEY, run.id()).tell(locate)));
  }

  /** Hands this node's runs to other nodes, leaves the cluster, and ends the actor system. */
  @Override
  public void close() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
    timer.cancel();
  }
}
