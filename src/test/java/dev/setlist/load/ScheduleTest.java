package dev.setlist.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks each stage type's planned times against the integral of its rate. */
class ScheduleTest {
  @TempDir Path folder;

  private Plan plan(String yaml) throws IOException {
    Path file = Files.writeString(folder.resolve("plan.yaml"), yaml);
    return PlanFile.open(file.toString(), LoadListener.SILENT).resolve(null, LoadListener.SILENT);
  }

  private List<Stage> stages(String stages) {
    return StageReader.read(
        Documents.setting("plan", "stages", "[" + stages + "]"),
        DataFiles.in(List.of(folder), null),
        LoadListener.SILENT);
  }

  private static double[] seconds(List<Stage> stages, long seed) {
    Schedule schedule = new Schedule(stages, seed);
    DoubleStream.Builder times = DoubleStream.builder();
    while (schedule.peek() != Schedule.END) {
      times.add((double) schedule.take() / 1e9);
    }
    return times.build().toArray();
  }

  private void expect(String stage, int count, DoubleUnaryOperator dueBy) {
    double[] times = seconds(stages(stage), 1);
    assertThat(times).hasSize(count).isSorted();
    assertThat(new Schedule(stages(stage), 1).skipRemaining()).isEqualTo(count);
    for (int i = 0; i < count; i++) {
      assertThat(dueBy.applyAsDouble(times[i])).isCloseTo(i + 0.5, within(0.2));
    }
  }

  @Test
  void eachStageTypeFollowsItsRate() {
    expect("{type: constant, rate: 250/s, duration: 4s}", 1000, t -> 250 * t);
    expect("{type: constant, rate: 30/min, duration: 1m}", 30, t -> t / 2);
    expect("{type: ramp, from: 0, to: 100/s, duration: 10s}", 500, t -> 5 * t * t);
    expect("{type: ramp, from: 100, to: 0, duration: 10s}", 500, t -> 100 * t - 5 * t * t);
    expect(
        "{type: spike, rate: 10, peak: 1k/s, at: 2s, for: 500ms, duration: 5s}",
        545,
        t -> 10 * t + 990 * Math.max(0, Math.min(0.5, t - 2)));
    expect(
        "{type: daily, rate: 100, period: 4s, swing: 0.5, duration: 8s}",
        800,
        t -> 100 * t - 100 / Math.PI * Math.sin(Math.PI * t / 2));
  }

  @Test
  void aStageWithNoArrivalsDelaysTheNextStage() {
    String yaml =
        "{type: constant, rate: 2, duration: 1s}, {type: constant, rate: 0, duration: 3s},"
            + " {type: constant, rate: 1, duration: 1s}";
    assertThat(seconds(stages(yaml), 1))
        .containsExactly(new double[] {0.25, 0.75, 4.5}, within(1e-6));
  }

  @Property(tries = 60, seed = "5")
  void takenAndSkippedArrivalsAddUpToThePlan(@ForAll long seed) {
    Random random = new Random(seed);
    int rate = 1 + random.nextInt(5000);
    int seconds = 1 + random.nextInt(3);
    Stage stage = Stage.constant(rate, 1000L * seconds);
    Schedule schedule = new Schedule(List.of(stage, stage), seed);
    int taken = random.nextInt(2 * rate * seconds + 1);
    IntStream.range(0, taken).forEach(n -> schedule.take());
    assertThat(taken + schedule.skipRemaining()).isEqualTo(2L * rate * seconds);
  }

  @Test
  void poissonGapsAreExponentialAndSeeded() {
    List<Stage> stages = stages("{type: poisson, rate: 5000/s, duration: 20s}");
    double[] times = seconds(stages, 1);
    assertThat(times).isSorted().isEqualTo(seconds(stages, 1)).isNotEqualTo(seconds(stages, 2));
    assertThat(times.length).isCloseTo(100_000, within(1300));
    for (double means : new double[] {0.1, 1, 3}) {
      double longer =
          IntStream.range(1, times.length)
              .filter(i -> times[i] - times[i - 1] > means / 5000)
              .count();
      assertThat(longer / times.length).isCloseTo(Math.exp(-means), within(0.006));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1766300010;1766300000;1766300000.5|",
        "\uFEFFtime;;2025-12-21T06:53:20Z;\"2025-12-21 07:53:20.5+0100\";2025-12-21 06:53:30 UTC|",
        "0;500;10000|, unit: ms",
        "who,when;ann,100;bo,\"100,5\";cy,1.1E+02|, column: when"
      })
  void aReplayKeepsTheGapsOfItsFile(String lines, String options) throws IOException {
    Files.writeString(folder.resolve("t.csv"), lines.replace(";", "\r\n"));
    String stage = "{type: replay, file: t.csv, speed: 10" + Objects.toString(options, "");
    assertThat(seconds(stages(stage + "}"), 1)).containsExactly(0, 0.05, 1);
    assertThat(seconds(stages(stage + ", duration: 1s}"), 1)).containsExactly(0, 0.05);
  }

  @Test
  void aDurationStretchesAPlanAndKeepsItsRates() throws IOException {
    Plan plan =
        plan(
            "duration: 1s\ndemands: {stages: [{type: spike, rate: 0, peak: 10, at: 5s, for: 2s,"
                + " duration: 10s}]}");
    assertThat(seconds(plan.feeds().get(0).stages(), 1))
        .containsExactly(new double[] {0.55, 0.65}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{type: constant, rate: 5}| stages[0].duration: is missing",
        "{type: constant, rate: 5, duration: 20}| must be a time such as",
        "{type: constant, rate: fast, duration: 1s}| rate: must be a rate",
        "{type: constant, rate: 11M/s, duration: 1s}| 10,000,000/s at most",
        "{type: constant, rate: 0, duration: 1s}| no arrival is scheduled",
        "{type: spyke, duration: 1s}| did you mean \"spike\"",
        "{type: ramp, from: 1, too: 2, duration: 1s}| did you mean \"to\"",
        "{type: poisson, rate: 1, duration: 13h}, {type: poisson, rate: 1, duration: 13h}| at most"
            + " 24h in total",
        "{type: replay, file: none.txt}| cannot find none.txt",
        "{type: replay, file: bad.txt}| bad.txt:2: \"12/21/2025\" is not a time"
      })
  void anInvalidStageIsReportedWithItsCause(String stages, String cause) throws IOException {
    Files.writeString(folder.resolve("bad.txt"), "5\n12/21/2025\n");
    assertThatThrownBy(() -> plan("demands:\n  stages: [" + stages + "]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void everyBundledPlanIsValid() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("simulations/load"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString().replace(".yaml", ""))
                  .filter(name -> !name.endsWith(".scenario")))
          .containsExactlyInAnyOrderElementsOf(PlanFile.bundled().keySet());
    }
    for (String name : PlanFile.bundled().keySet()) {
      PlanFile file = PlanFile.open(name, LoadListener.SILENT);
      assertThat(file.description()).isNotEmpty();
      assertThat(file.resolve(null, LoadListener.SILENT).duration()).isPositive();
    }
  }

  @Test
  void fractionsOfAnArrivalCarryOverBetweenStages() {
    List<Stage> stages = Collections.nCopies(5, Stage.constant(1.6, 1000));
    Schedule schedule = new Schedule(stages, 1);
    for (int i = 0; i < 8; i++) {
      assertThat((double) schedule.take()).isCloseTo((i + 0.5) / 1.6 * 1e9, within(1e3));
    }
    assertThat(schedule.peek()).isEqualTo(Schedule.END);
    assertThat(new Schedule(stages, 1).skipRemaining()).isEqualTo(8);
    assertThat(new Schedule(Collections.nCopies(10, Stage.constant(0.3, 1000)), 1).skipRemaining())
        .isEqualTo(3);
  }
}
