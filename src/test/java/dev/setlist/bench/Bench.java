package dev.setlist.bench;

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

  private static final Map<String, Suite> SUITES = new LinkedHashMap<>();

  static {
    SUITES.put("cold", ArrivingDemandsBench::cold);
    SUITES.put("actors", ArrivingDemandsBench::actors);
    SUITES.put("crowd", ArrivingDemandsBench::crowd);
    SUITES.put("startup", ArrivingDemandsBench::startup);
    SUITES.put("plan", ArrivingDemandsBench::plan);
    SUITES.put("sweep", ArrivingDemandsBench::sweep);
    SUITES.put("policies", ArrivingItemsBench::policies);
    SUITES.put("exchange", ArrivingItemsBench::exchange);
    SUITES.put("pipe", ArrivingItemsBench::pipe);
    SUITES.put("pool", PoolBench::pool);
    SUITES.put("viewers", ViewersBench::viewers);
    SUITES.put("reach", LoadBench::reach);
    SUITES.put("maximum", LoadBench::maximum);
    SUITES.put("overload", LoadBench::overload);
    SUITES.put("store", StoreBench::store);
    SUITES.put("recovery", StoreBench::recovery);
    SUITES.put("channels", StoreBench::channels);
    SUITES.put("soak", LoadBench::soak);
  }

  private final List<String> files;

  private Bench(List<String> files) {
    this.files = files;
  }

  public static void main(String[] args) throws InterruptedException {
    List<String> chosen = Stream.of(args).filter(SUITES::containsKey).toList();
    Bench bench = new Bench(Stream.of(args).filter(arg -> !SUITES.containsKey(arg)).toList());
    for (String suite : chosen.isEmpty() ? SUITES.keySet() : chosen) {
      System.out.println("\n" + suite);
      SUITES.get(suite).run(bench);
    }
    System.exit(0);
  }

  /** The scenarios named on the command line, or the defaults if there are none. */
  List<String> scenariosOr(String... defaults) {
    return files.isEmpty() ? List.of(defaults) : files;
  }

  /** A command that runs the {@code ./setlist} launcher. */
  static ProcessBuilder setlist(String javaOptions, String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(Stream.of("./setlist"), Stream.of(arguments)).toList());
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
