package dev.setlist.scenario.explicit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.Demand;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever the quick reader accepts, the general reader reads in the same way. */
class PlainDemandsTest {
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

  private static String describe(Demand demand, boolean hasArrival) {
    return List.of(
            demand.id(),
            hasArrival,
            demand.arrival(),
            demand.budget(),
            demand.leaves(),
            demand.patience(),
            demand.weight(),
            demand.utility())
        .toString();
  }

  private static List<String> general(byte[] body) {
    return ArrivalParser.readAll(
        body, node -> describe(new ArrivalParser(0).demand(node), node.has("arrival")));
  }

  @Example
  void theUsualBodyIsAccepted() {
    byte[] body = BODY.getBytes(UTF_8);
    assertThat(PlainDemands.read(body, PlainDemandsTest::describe)).contains(general(body));
  }

  @Property(seed = "1", tries = 5000)
  void aChangedBodyIsReadAlikeOrLeftAlone(@ForAll long seed) {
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
    PlainDemands.read(body, PlainDemandsTest::describe)
        .ifPresent(quick -> assertThat(quick).isEqualTo(general(body)));
  }
}
