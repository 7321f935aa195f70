package dev.setlist.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The benchmarks that {@code ./bench} runs. Timings are noisy, so compared measurements alternate
 * within one invocation, and medians are reported.
 */
public final class Bench {
  private interface Suite {
    void run(Bench bench) throws InterruptedException;
  }

  /** Another checkout's launcher may stand in, to measure two builds side by side. */
  private static final String LAUNCHER = System.getenv().getOrDefault("BENCH_SETLIST", "./setlist");

  private static final Map<String, Suite> SUITES = new LinkedHashMap<>();

  static {
    SUITES.put("cold", ArrivingDemandsBench::cold);
    SUITES.put("actors", ArrivingDemandsBench::actors);
    SUITES.put("crowd", ArrivingDemandsBench::crowd);
    SUITES.put("startup", ArrivingDemandsBench::startup);
    SUITES.put("plan", ArrivingDemandsBench::plan);
    SUITES.put("sweep", ArrivingDemandsBench::sweep);
    SUITES.put("learn", LearnBench::learn);
    SUITES.put("fixed", SearchBench::fixed);
    SUITES.put("hindsight", SearchBench::hindsight);
    SUITES.put("policies", ArrivingItemsBench::policies);
    SUITES.put("exchange", ArrivingItemsBench::exchange);
    SUITES.put("pipe", ArrivingItemsBench::pipe);
    SUITES.put("pool", PoolBench::pool);
    SUITES.put("viewers", ViewersBench::viewers);
    SUITES.put("python", PythonBench::python);
    SUITES.put("reach", LoadBench::reach);
    SUITES.put("fresh", FreshBench::fresh);
    SUITES.put("maximum", LoadBench::maximum);
    SUITES.put("overload", LoadBench::overload);
    SUITES.put("store", StoreBench::store);
    SUITES.put("recovery", StoreBench::recovery);
    SUITES.put("channels", StoreBench::channels);
    SUITES.put("soak", LoadBench::soak);
  }

  /** The suites that look for faults, which run only when they are named. */
  private static final Map<String, Suite> TRIALS =
      Map.of(
          "crashes",
          FaultBench::crashes,
          "kills",
          FaultBench::kills,
          "fuzz",
          FaultBench::fuzz,
          "intervals",
          IntervalBench::intervals);

  private final List<String> files = new ArrayList<>();
  private final Map<String, Integer> sizes = new HashMap<>();

  private Bench() {}

  public static void main(String[] args) throws InterruptedException {
    Bench bench = new Bench();
    List<String> chosen = new ArrayList<>();
    for (String arg : args) {
      String[] nameAndSize = arg.split("=", 2);
      if (TRIALS.containsKey(nameAndSize[0]) && nameAndSize.length == 2) {
        bench.sizes.put(nameAndSize[0], Integer.valueOf(nameAndSize[1]));
        chosen.add(nameAndSize[0]);
      } else {
        (SUITES.containsKey(arg) || TRIALS.containsKey(arg) ? chosen : bench.files).add(arg);
      }
    }
    for (String suite : chosen.isEmpty() ? SUITES.keySet() : chosen) {
      System.out.println("\n" + suite);
      TRIALS.getOrDefault(suite, SUITES.get(suite)).run(bench);
    }
    System.exit(0);
  }

  /** The scenarios named on the command line, or the defaults if there are none. */
  List<String> scenariosOr(String... defaults) {
    return files.isEmpty() ? List.of(defaults) : files;
  }

  /** The size that an argument such as {@code kills=20} gives a suite, or its default. */
  int sizeOr(String suite, int size) {
    return sizes.getOrDefault(suite, size);
  }

  /** A command that runs the launcher. */
  static ProcessBuilder setlist(String javaOptions, String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(Stream.of(LAUNCHER), Stream.of(arguments)).toList());
    command.environment().put("JAVA_OPTS", javaOptions);
    return command;
  }

  /** The median of each measurement over the rounds that follow the warm-up. */
  static double[] medians(int warmUps, int rounds, DoubleSupplier... measurements) {
    double[][] taken = new double[measurements.length][rounds];
    for (int round = -warmUps; round < rounds; round++) {
      for (int i = 0; i < measurements.length; i++) {
        taken[i][Math.max(0, round)] = measurements[i].getAsDouble();
      }
    }
    return Stream.of(taken)
        .mapToDouble(row -> DoubleStream.of(row).sorted().toArray()[rounds / 2])
        .toArray();
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void report(String label, String format, Object... figures) {
    System.out.printf(
        Locale.ROOT,
        "  %-28s " + format + "%n",
        Stream.concat(Stream.of(label.replaceFirst("^\\S*/", "")), Stream.of(figures)).toArray());
  }
}
