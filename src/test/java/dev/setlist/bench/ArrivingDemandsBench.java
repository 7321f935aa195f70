package dev.setlist.bench;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.PlainLoop;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Sweep;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Output;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The function-arriving engine's speed and memory. */
final class ArrivingDemandsBench {
  private static final String LONG_TAIL = "src/test/resources/bench/long-tail.yaml";

  private ArrivingDemandsBench() {}

  /** Solve time in a fresh JVM. */
  static void cold(Bench bench) {
    for (String scenario : bench.scenariosOr(LONG_TAIL, "marketing")) {
      double[] solve = Bench.medians(0, 5, () -> solveSeconds("-Xmx1g", scenario));
      Bench.report(scenario, "%.2f s", solve[0]);
    }
  }

  /** Compares the warm engine with the same algorithm in a loop without actors. */
  static void actors(Bench bench) {
    try (Engine engine = Engine.start()) {
      for (String file : bench.scenariosOr(LONG_TAIL)) {
        Scenario scenario = withDemandsGenerated(ScenarioFile.open(file).resolve());
        assertThat(engine.run(scenario).sequence()).isEqualTo(PlainLoop.run(scenario));
        double[] times =
            Bench.medians(
                20,
                21,
                () -> Bench.seconds(() -> engine.run(scenario)),
                () -> Bench.seconds(() -> PlainLoop.run(scenario)));
        Bench.report(
            file,
            "actors %.3f s, plain loop %.3f s, ratio %.1f",
            times[0],
            times[1],
            times[0] / times[1]);
      }
    }
  }

  /** Compares 20,000 demands with 200,000 in a fixed heap, then runs a million at once. */
  static void crowd(Bench bench) {
    double[] cold =
        Bench.medians(
            0,
            3,
            () -> crowdSeconds("-Xmx1g", 20_000, 100),
            () -> crowdSeconds("-Xmx1g", 200_000, 100));
    Bench.report(
        "cold, 1 GB heap",
        "20,000 demands %.2f s, 200,000 %.2f s, ratio %.1f",
        cold[0],
        cold[1],
        cold[1] / cold[0]);
    try (Engine engine = Engine.start()) {
      ScenarioFile file = ScenarioFile.open(LONG_TAIL).with("audience.arrivals.horizon", "100");
      Scenario small = file.with("audience.size", "20000").resolve();
      Scenario large = file.with("audience.size", "200000").resolve();
      double[] warm =
          Bench.medians(
              1,
              3,
              () -> Bench.seconds(() -> engine.run(small)),
              () -> Bench.seconds(() -> engine.run(large)));
      Bench.report(
          "warm",
          "20,000 demands %.2f s, 200,000 %.2f s, ratio %.1f",
          warm[0],
          warm[1],
          warm[1] / warm[0]);
    }
    Bench.report(
        "a million at once, 2.5 GB heap", "%.1f s", crowdSeconds("-Xmx2500m", 1_000_000, 1));
  }

  /** Compares a complete small run with a JVM that only starts an actor system. */
  static void startup(Bench bench) {
    ProcessBuilder bare =
        new ProcessBuilder(
            "java", "-cp", System.getProperty("java.class.path"), BareSystem.class.getName());
    String[] small = {"run", "radio", "--set", "audience.size=100"};
    ProcessBuilder plainJar = new ProcessBuilder("java", "-jar", "target/setlist.jar");
    plainJar.command().addAll(List.of(small));
    double[] times =
        Bench.medians(
            1,
            5,
            () -> wallSeconds(bare),
            () -> wallSeconds(Bench.setlist("", small)),
            () -> wallSeconds(plainJar));
    Bench.report(
        "100 listeners",
        "bare system %.2f s, launcher %.2f s, java -jar %.2f s",
        times[0],
        times[1],
        times[2]);
  }

  private static Scenario withDemandsGenerated(Scenario scenario) {
    Scenario.Builder builder = Scenario.builder(scenario.model()).items(scenario.items());
    scenario.demands().forEach(builder::demand);
    return builder.build();
  }

  private static double crowdSeconds(String heap, int size, int horizon) {
    return solveSeconds(
        heap,
        LONG_TAIL,
        "--set",
        "audience.size=" + size,
        "--set",
        "audience.arrivals.horizon=" + horizon);
  }

  private static double solveSeconds(String heap, String... arguments) {
    String[] command =
        Stream.concat(Stream.of("run", "--json"), Stream.of(arguments)).toArray(String[]::new);
    return Output.of(Bench.setlist(heap, command)).json().at("/seconds/solve").asDouble();
  }

  private static double wallSeconds(ProcessBuilder command) {
    return Bench.seconds(() -> Output.of(command).succeeded());
  }

  /** Starts an actor system and nothing else. */
  static final class BareSystem {
    private BareSystem() {}

    public static void main(String[] args) {
      ActorSystem.create(Behaviors.empty(), "bare");
      Runtime.getRuntime().halt(0);
    }
  }

  /** Compares plan with greedy and with the upper bound, each in a fresh JVM. */
  static void plan(Bench bench) {
    for (String name : bench.scenariosOr("radio", "signage", "marketing")) {
      double greedy =
          Output.of(Bench.setlist("-Xmx1g", "run", name, "--policy", "greedy", "--json"))
              .json()
              .get("utility")
              .asDouble();
      long start = System.nanoTime();
      JsonNode plan =
          Output.of(Bench.setlist("-Xmx1g", "run", name, "--policy", "plan", "--bound", "--json"))
              .json();
      double solving = plan.at("/seconds/solve").asDouble();
      Bench.report(
          name,
          "%.2f, %.3f times greedy, %.2f ms a step; bound %.2f in %.1f s: %s",
          plan.get("utility").asDouble(),
          plan.get("utility").asDouble() / greedy,
          1000 * solving / plan.get("sequence").size(),
          plan.get("upperBound").asDouble(),
          (double) (System.nanoTime() - start) / 1e9
              - solving
              - plan.at("/seconds/load").asDouble(),
          plan.get("proven").asText());
    }
  }

  /** Plan's utility over greedy's for each audience and setting. */
  static void sweep(Bench bench) {
    Bench.report("", "%s", columns(Enum::name));
    try (Engine engine = Engine.start()) {
      for (Sweep.Setting setting : Sweep.Setting.values()) {
        Bench.report(setting.name(), "%s", columns(audience -> lead(engine, audience, setting)));
      }
    }
  }

  private static String lead(Engine engine, Sweep.Audience audience, Sweep.Setting setting) {
    // Few picks are made under a tight quota, so its runs vary more.
    int seeds = setting == Sweep.Setting.TIGHT_QUOTA ? 60 : 20;
    return String.format(
        Locale.ROOT, "%.3f", Sweep.lead(engine, audience, setting, 400, 201, seeds));
  }

  private static String columns(Function<Sweep.Audience, String> cell) {
    return Stream.of(Sweep.Audience.values())
        .map(cell)
        .map("%9s"::formatted)
        .collect(Collectors.joining());
  }
}
