package dev.setlist.scenario.audience;

import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;

/**
 * How a whole number, such as a budget, is drawn.
 *
 * @param max the most that a draw can give
 */
record Distribution(int max, ToIntFunction<SplittableRandom> draws) {
  /** A geometric draw is cut at this many times its mean, which 1 in 500 million would pass. */
  private static final int GEOMETRIC_CUT = 20;

  static Distribution uniform(int min, int max) {
    return new Distribution(max, random -> random.nextInt(min, max + 1));
  }

  static Distribution read(Node node, int usual, int limit) {
    return node.isNull() ? uniform(usual, usual) : read(node, limit);
  }

  /** Reads a plain number, or an object whose type is fixed, uniform or geometric. */
  static Distribution read(Node node, int limit) {
    return read(node, 0, limit, (value, min) -> value.count(min, limit));
  }

  private static Distribution read(
      Node node, int least, int limit, ToIntBiFunction<Node, Integer> reader) {
    if (!node.isObject()) {
      int value = reader.applyAsInt(node, least);
      return uniform(value, value);
    }
    return switch (node.get("type").choice("type", List.of("fixed", "uniform", "geometric"))) {
      case "fixed" -> read(node.only("type", "value").get("value"), least, limit, reader);
      case "uniform" -> {
        int min =
            node.only("type", "min", "max").get("min").or(1, n -> reader.applyAsInt(n, least));
        yield uniform(min, reader.applyAsInt(node.get("max"), min));
      }
      default -> {
        Node written = node.only("type", "mean", "max").get("mean");
        double mean =
            StepParser.seconds(written).isPresent()
                ? reader.applyAsInt(written, 1)
                : written.number(1, limit);
        int cut = (int) Math.min(limit, GEOMETRIC_CUT * mean);
        yield geometric(mean, node.get("max").or(cut, n -> reader.applyAsInt(n, 1)));
      }
    };
  }

  /** Like {@link #read(Node, int)}, but each number may be a length of time. */
  static Distribution ofSteps(Node node, int least, int limit, StepParser steps) {
    return read(node, least, limit, (value, min) -> (int) steps.steps(value, min, limit));
  }

  private static Distribution geometric(double mean, int max) {
    double logOfStaying = StrictMath.log1p(-1 / mean);
    return new Distribution(
        max,
        random -> {
          double stays = Math.floor(StrictMath.log1p(-random.nextDouble()) / logOfStaying);
          return (int) Math.min(max, 1 + stays);
        });
  }

  int draw(SplittableRandom random) {
    return draws.applyAsInt(random);
  }
}
