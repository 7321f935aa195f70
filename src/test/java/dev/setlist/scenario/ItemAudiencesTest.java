package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The readers of judgements, click logs and word vectors, and audiences with slots. */
class ItemAudiencesTest {
  private static final String WORDS =
      "cat 1 0\nkitten 0.9 0.1\n. . . 0.5 0.5\ndog 0 1\nrock -1 0\n";

  @TempDir Path folder;

  private Scenario read(String audience, byte[] data) throws IOException {
    Files.write(folder.resolve("data.txt"), data);
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"),
            "model: item-arriving\naudience: {file: data.txt, " + audience + "}");
    return ScenarioFile.open(file.toString()).resolve();
  }

  private Scenario read(String audience, String data) throws IOException {
    return read(audience, data.getBytes(UTF_8));
  }

  private static List<String> likes(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false)
        .map(d -> d.id() + ((Likes) d.utility()).items())
        .toList();
  }

  @Test
  void judgementsGiveAnIntentForEachSubtopic() throws IOException {
    String qrels = "201 1 p1 1\n201 1 p2 0\n201 2 p2 3\n201 2 p3 -2\n202 0 p4 1\n";

    assertThat(likes(read("type: judgements", qrels))).containsExactly("201.1[p1]", "201.2[p2]");
    assertThat(likes(read("type: judgements, gradeAbove: 1", qrels))).containsExactly("201.2[p2]");
    assertThat(likes(read("type: judgements, topics: 202", qrels))).containsExactly("202.0[p4]");
    assertThatThrownBy(() -> read("type: judgements", qrels + "203 1 p x"))
        .hasMessageContaining("data.txt:6: grade");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GBK", "UTF-8"})
  void clickLogsGiveAnIntentForEachUser(String charset) throws IOException {
    String log =
        """
        00:00:01\t007\t[电影]\t1 1\ta.cn/1\r
        00:00:02\t7\t[免费\t电影]\t2 1\ta.cn/2\r
        00:00:03\t007\t[电影]\t3 2\ta.cn/3\r
        00:00:04\t8\t[天气]\t1 1\tb.cn\r
        """;
    byte[] bytes = log.getBytes(Charset.forName(charset));

    assertThat(likes(read("type: clicks, queries: [电影]", bytes)))
        .containsExactly("007[a.cn/1, a.cn/3]");
    assertThat(likes(read("type: clicks, containing: 电影", bytes)))
        .containsExactly("007[a.cn/1, a.cn/3]", "7[a.cn/2]");
    byte[] cut = (log + "00:00:05\t9\t[电?]\t1 1\tc.cn").getBytes(Charset.forName(charset));
    cut[cut.length - 11] = (byte) 0xd3;
    assertThat(likes(read("type: clicks, containing: 电影", cut))).hasSize(2);
    assertThatThrownBy(() -> read("type: clicks, containing: x", log + "00:00:05\t9\t[x"))
        .hasMessageContaining("data.txt:5: expected time");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5 2\n"})
  void theNearestWordsComeFromGloveOrWord2vec(String header) throws IOException {
    Scenario scenario =
        read("type: progressive, keyword: Cat, nearest: 3", header + WORDS.replace("\n", " \r\n"));

    assertThat(scenario.items())
        .extracting(Item::id)
        .containsExactlyInAnyOrder("cat", "kitten", ". . .");
  }

  @Test
  void aHeaderLetsAWordEndInANumber() throws IOException {
    String words = "cat 1 0\nroute 66 0.9 0.1\ndog 0 1\n";

    assertThat(read("type: progressive, keyword: cat", "3 2\n" + words).items())
        .extracting(Item::id)
        .containsExactlyInAnyOrder("cat", "route 66", "dog");
    assertThatThrownBy(() -> read("type: progressive, keyword: cat", "3 1\n" + words))
        .hasMessageContaining("more than 1 numbers");
  }

  @ParameterizedTest
  @CsvSource({"'', 0.875", "', tradeoffStep: 1/40', 0.175", "', tradeoffStep: 0.1', 0.7"})
  void tiersGrowLongerLighterAndMoreDiverse(String step, double lastTradeoff) throws IOException {
    Iterable<Demand> tiers = read("type: progressive, keyword: cat" + step, WORDS).demands();

    assertThat(tiers).extracting(Demand::budget).containsExactly(5, 10, 15, 20, 25, 30, 35, 40);
    assertThat(tiers).extracting(Demand::weight).startsWith(0.5, 0.25).endsWith(1 / 256.0);
    assertThat(tiers)
        .extracting(tier -> (float) ((Diverse) tier.utility()).tradeoff())
        .startsWith(0f)
        .endsWith((float) lastTradeoff);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cat  | ''    | bird 0.5         | data.txt:6: expected a word and 2 numbers
          cat  | ''    | bird 1 1 1       | data.txt:6: vectors must be of equal length
          cat  | ''    | bird nan 0.5     | data.txt:6: expected a finite number
          cat  | 9 2   | ''               | promises 9 words, and there are 5
          kit  | ''    | ''               | has no word "kit"
          """)
  void badVectorFilesAreRefused(String keyword, String header, String last, String message) {
    String text = (header.isEmpty() ? "" : header + "\n") + WORDS + last;

    assertThatThrownBy(() -> read("type: progressive, keyword: " + keyword, text))
        .hasMessageContaining(message);
  }

  @Test
  void viewersSeeAFewSlotsAtRandomAndItemsAreShuffled() {
    Scenario scenario = ScenarioFile.bundled("showtimes").resolve();

    assertThat(scenario.demands())
        .allMatch(demand -> demand.hasOwnSlots() && demand.budget() <= 6 && demand.end() <= 28);
    assertThat(RankingProblem.of(scenario).demandIndex().seenSlots()).hasSize(28);
    assertThat(scenario.items().iterator().next().id()).isNotEqualTo("item-1");
  }
}
