package dev.setlist.load;

import dev.setlist.model.Limits;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.audience.RateCurve;
import dev.setlist.scenario.table.Timestamps;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.stream.Stream;

/** Reads the stages of a plan. */
final class StageReader {
  private static final int MAX_STAGES = 1000;
  private static final List<String> TYPES =
      List.of("constant", "poisson", "ramp", "spike", "daily", "replay");

  private StageReader() {}

  static List<Stage> read(Node list, DataFiles files, LoadListener listener) {
    int count = list.elements().size();
    list.locate(() -> Limits.check("the number of stages", count, 1, MAX_STAGES));
    List<Stage> stages = list.list(node -> stage(node, files, listener));
    if (Stage.totalMillis(stages) > Units.MAX_DURATION.toMillis()) {
      throw list.error("may last at most 24h in total");
    }
    return stages;
  }

  private static Stage stage(Node node, DataFiles files, LoadListener listener) {
    String type = node.get("type").choice("type", TYPES);
    if (type.equals("replay")) {
      return replay(only(node, Timestamps.OPTIONS, "file", "speed"), files, listener);
    }
    only(
        node,
        switch (type) {
          case "ramp" -> List.of("from", "to", "poisson");
          case "spike" -> List.of("rate", "peak", "at", "for", "every", "poisson");
          case "daily" -> List.of("rate", "period", "swing", "poisson");
          default -> List.of("rate");
        });
    long millis = Units.millis(node.get("duration"));
    RateCurve curve =
        switch (type) {
          case "ramp" -> RateCurve.ramp(perMilli(node, "from"), perMilli(node, "to"), millis);
          case "spike" -> spike(node, millis);
          case "daily" ->
              RateCurve.daily(
                  perMilli(node, "rate"),
                  Math.max(2, node.get("period").or(millis, Units::millis)),
                  node.get("swing").numberOr(0.8, 0, 1));
          default -> RateCurve.ramp(perMilli(node, "rate"), perMilli(node, "rate"), 1);
        };
    return new Stage.FromCurve(
        curve, millis, type.equals("poisson") || node.get("poisson").or(false, Node::flag));
  }

  private static RateCurve spike(Node node, long millis) {
    long at = Units.millisOr(0, node.get("at"));
    long length = Units.millis(node.get("for"));
    long every = node.get("every").or(Long.MAX_VALUE, Units::millis);
    if (at >= millis) {
      throw node.get("at").error("must be before the stage's end");
    }
    if (every < length) {
      throw node.get("every").error("must be no shorter than the spike");
    }
    return RateCurve.burst(perMilli(node, "rate"), perMilli(node, "peak"), at, length, every);
  }

  private static Stage replay(Node node, DataFiles files, LoadListener listener) {
    double speed = node.get("speed").numberOr(1, 1e-3, 1e9);
    long[] offsets = Timestamps.read(files.find(node), node, listener);
    long fullMillis =
        (long) ((double) offsets[offsets.length - 1] / speed / Stage.NANOS_PER_MILLI) + 1;
    long millis = node.get("duration").or(fullMillis, Units::millis);
    if (millis > Units.MAX_DURATION.toMillis()) {
      throw node.error(
          "would last over 24h; set speed or duration, or set unit if the timestamps are not in"
              + " seconds");
    }
    return new Stage.Replay(offsets, speed, millis);
  }

  private static Node only(Node node, List<String> fields, String... more) {
    return node.only(
        Stream.of(List.of("type", "duration"), List.of(more), fields)
            .flatMap(List::stream)
            .toList());
  }

  private static double perMilli(Node node, String field) {
    return Units.perSecond(node.get(field)) / 1000;
  }
}
