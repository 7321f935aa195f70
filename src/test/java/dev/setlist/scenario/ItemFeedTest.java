package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.LoadListener;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ItemFeedTest {
  @Property(tries = 20, seed = "1")
  void eachLineIsJudgedByTheGoodLinesBeforeIt(@ForAll long seed, @ForAll boolean hasPool) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("\"first\"\n");
    List<String> good = new ArrayList<>(List.of("first"));
    List<Integer> bad = new ArrayList<>();
    int vectorLength = 0;
    int lastFrom = 0;
    for (int line = 2; line <= 3000; line++) {
      int length = random.nextInt(200) == 0 ? 1 + random.nextInt(2) : 0;
      boolean isEarly = random.nextInt(100) == 0;
      boolean isBroken = random.nextInt(300) == 0;
      int from = hasPool ? (isEarly ? random.nextInt(line) : line) : isEarly ? 1 : 0;
      text.append(lineOf(line, from, length, isBroken));
      vectorLength = vectorLength == 0 && !isBroken ? length : vectorLength;
      boolean fits =
          (length == 0 || length == vectorLength) && (hasPool ? from >= lastFrom : from == 0);
      if (fits && !isBroken) {
        good.add("i" + line);
        lastFrom = from;
      } else {
        bad.add(line);
      }
    }
    Scenario scenario =
        hasPool
            ? Scenario.builder(Model.FUNCTION_ARRIVING).pool(5).build()
            : Scenario.builder(Model.ITEM_ARRIVING).build();

    ItemFeed skipping = feed(text, true);
    assertThat(ids(skipping, scenario)).isEqualTo(good);
    assertThat(skipping.skipped()).isEqualTo(bad.size());
    if (seed % 10 == 0) {
      // Each refusal waits a moment for a signal.
      assertThatThrownBy(() -> ids(feed(text, false), scenario))
          .hasMessageStartingWith("pipe:" + bad.get(0) + ":");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n[\n{\"id\": \"a\"},\n{\"id\": \"b\"}\n]", "\n[{\"id\": \"a\"}]"})
  void anArrayIsRefusedEvenIfBadLinesAreSkipped(String text) {
    assertThatThrownBy(() -> ids(feed(text, true), Scenario.builder(Model.ITEM_ARRIVING).build()))
        .hasMessageStartingWith("pipe:2: it is a JSON array; give one item a line");
  }

  private static String lineOf(int number, int from, int vectorLength, boolean isBroken) {
    return "{\"id\": \"i"
        + number
        + '"'
        + (from > 0 ? ", \"from\": " + from : "")
        + (vectorLength > 0 ? ", \"vector\": [" + "1,".repeat(vectorLength) + "]" : "")
        + (isBroken ? "\n" : "}\n");
  }

  private static ItemFeed feed(CharSequence text, boolean skipBadLines) {
    byte[] bytes = text.toString().getBytes(UTF_8);
    return ItemFeed.of("pipe", new ByteArrayInputStream(bytes), skipBadLines, LoadListener.SILENT);
  }

  private static List<String> ids(ItemFeed feed, Scenario scenario) {
    List<String> ids = new ArrayList<>();
    for (Item item : feed.items(scenario)) {
      ids.add(item.id());
    }
    return ids;
  }
}
