package dev.setlist.bench;

import dev.setlist.engine.Engine;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Sweep.Audience;
import dev.setlist.policy.online.Sweep.Setting;
import dev.setlist.policy.online.ToldSweep;
import dev.setlist.policy.online.ToldSweep.Knowledge;
import dev.setlist.scenario.ScenarioFile;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The policy learn against its rivals, where tastes are hidden. */
final class LearnBench {
  private static final List<Setting> SETTINGS =
      List.of(Setting.PLAIN, Setting.NO_REPEATS, Setting.POOL, Setting.STATION);

  private LearnBench() {}

  /** Runs the scenarios that are named, or else generated ones. */
  static void learn(Bench bench) {
    try (Engine engine = Engine.start()) {
      List<String> files = bench.scenariosOr();
      files.forEach(file -> report(engine, file));
      if (files.isEmpty()) {
        Bench.report("", "%s", columns(Enum::name));
        for (Setting setting : SETTINGS) {
          Bench.report(setting.name(), "%s", columns(known -> lead(engine, known, setting)));
        }
      }
    }
  }

  private static void report(Engine engine, String file) {
    Scenario scenario = ScenarioFile.open(file).resolve();
    Duration before = processorTime();
    Result learn = engine.run(scenario.withPolicy("learn"));
    double millis = (double) processorTime().minus(before).toMillis();
    Bench.report(
        file,
        "%.2f: %.3f times loop-top-50, %.3f times greedy; %.1f ms a step",
        learn.utility(),
        learn.utility() / engine.run(scenario.withPolicy("loop-top-50")).utility(),
        learn.utility() / engine.run(scenario.withPolicy("greedy")).utility(),
        millis / learn.sequence().size());
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static String lead(Engine engine, Knowledge known, Setting setting) {
    double mean =
        IntStream.rangeClosed(201, 203)
            .mapToObj(seed -> ToldSweep.scenario(known, Audience.STEADY, setting, 400, seed))
            .mapToDouble(scenario -> ToldSweep.lead(engine, scenario))
            .average()
            .orElseThrow();
    return String.format(Locale.ROOT, "%.2f", mean);
  }

  private static String columns(Function<Knowledge, String> cell) {
    return Stream.of(Knowledge.values())
        .map(cell)
        .map("%11s"::formatted)
        .collect(Collectors.joining());
  }
}
