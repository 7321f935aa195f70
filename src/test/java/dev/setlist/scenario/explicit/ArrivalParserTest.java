package dev.setlist.scenario.explicit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.spi.Node;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Reading a body one element at a time gives what reading its whole tree gives. */
class ArrivalParserTest {
  private static final String BODY =
      """
      [{"id": "é1", "arrival": 0, "budget": 12, "weight": 2.5, "utility": {"type": "likes", "items": ["a", "b\\u00e9", "a"]}},
       {"utility": {"targets": ["x"], "type": "coverage"}, "leaves": 30, "patience": 4, "id": "d2"}]\
      """;
  private static final List<String> PIECES =
      List.of(
          "\"",
          ",",
          "-",
          "0",
          "9999999999",
          "1e400",
          ".",
          "null",
          "{",
          "]",
          "\0",
          "\\ud800",
          "\"id\": \"z\",",
          "\"budget\": 1,",
          "\"type\": \"likes\",",
          "\"items\": [],");

  private static String describe(Node node) {
    Demand demand = ExplicitReader.forStream(0).demand(node);
    return List.of(
            demand.id(),
            node.has("arrival"),
            demand.hasBudget() ? demand.budget() : "none",
            demand.leaves().orElse(-1),
            demand.patience().orElse(-1),
            demand.weight(),
            demand.utility())
        .toString();
  }

  private static Optional<List<String>> unlessRefused(Supplier<List<String>> reading) {
    try {
      return Optional.of(reading.get());
    } catch (BadInputException refusal) {
      return Optional.empty();
    }
  }

  @Example
  void theUsualBodyIsAccepted() {
    assertThat(ArrivalParser.readAll(BODY.getBytes(UTF_8), ArrivalParserTest::describe))
        .containsExactly(
            "[é1, true, 12, -1, -1, 2.5, " + Likes.of("a", "bé") + "]",
            "[d2, false, none, 30, 4, 1.0, " + new Coverage(List.of("x")) + "]");
  }

  @Property(seed = "1", tries = 5000)
  void aChangedBodyIsReadAlikeOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    int at = random.nextInt(BODY.length());
    String piece = random.nextBoolean() ? "" : PIECES.get(random.nextInt(PIECES.size()));
    byte[] body =
        (BODY.substring(0, at)
                + piece
                + BODY.substring(Math.min(BODY.length(), at + random.nextInt(3))))
            .getBytes(UTF_8);
    if (random.nextInt(4) == 0) {
      body[random.nextInt(body.length)] = (byte) random.nextInt();
    }
    assertThat(unlessRefused(() -> ArrivalParser.readAll(body, ArrivalParserTest::describe)))
        .isEqualTo(
            unlessRefused(
                () -> ArrivalParser.readSettings(body).list(ArrivalParserTest::describe)));
  }
}
