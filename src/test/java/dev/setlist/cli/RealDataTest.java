package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import org.junit.jupiter.api.Test;

class RealDataTest {
  private static String data(String name) {
    return SharedData.require("data/" + name).toString();
  }

  @Test
  void lastfmHasAllItsListenersAndNamesItsArtists() {
    Output output = Cli.run("export", "lastfm", "--data", data(""));

    assertThat(output.json().get("demands")).hasSize(1892);
    assertThat(output.json().get("items").findValuesAsText("label"))
        .hasSize(17_503)
        .contains("\"Weird Al\" Yankovic", "Björk");
    assertThat(output.err()).contains("92,834 rows, 636 left out");
  }

  @Test
  void githubRunsOnItsWholeNetwork() {
    assertThat(Cli.run("run", "github", "--data", data("")).succeeded().out())
        .contains("100 demands, 37,700 items");
  }

  @Test
  void aBareTableRuns() {
    Output output = Cli.run("run", data("movielens/ratings.csv")).succeeded();

    assertThat(output.out()).contains("610 demands, 9,724 items");
    assertThat(output.err()).contains("count = column 3 \"rating\"", "100,836 rows, 0 left out");
  }

  @Test
  void aSnapFileIsReadWithItsQuirks() {
    Output output =
        Cli.run("run", "github", "--set", "audience.file=" + data("snap/CA-GrQc.txt")).succeeded();

    assertThat(output.out()).contains("5,242 items");
    assertThat(output.err())
        .contains("4 titles and comments", "12 linking a node to itself", "14,484 repeated");
  }

  @Test
  void trecHasAnIntentForEachSubtopic() {
    assertThat(Cli.run("run", "trec", "--data", data("")).succeeded().out())
        .contains("127 demands, 2,952 items");
  }

  @Test
  void synonymsStartRelevantAndGrowDiverse() {
    JsonNode result = Cli.run("run", "synonyms", "--data", data(""), "--json").json();

    assertThat(result.get("sequence").valueStream().limit(5).map(JsonNode::asText))
        .contains("president");
    assertThat(result.at("/relevance/4").asDouble())
        .isGreaterThan(result.at("/relevance/39").asDouble());
    assertThat(result.at("/diversity/4").asDouble())
        .isLessThan(result.at("/diversity/39").asDouble());
  }

  @Test
  void fairMoviesHaveAGenreAndADecade() {
    assertThat(Cli.run("export", "fair-movies", "--data", data("")).succeeded().out())
        .contains(
            "\"label\":\"Heat (1995)\",\"groups\":{\"decade\":\"1990s\",\"genre\":\"Action\"}");
  }

  @Test
  void globoIsALogOfClicksOnArticles() {
    Output output = Cli.run("export", "globo", "--data", data(""));

    assertThat(output.json().at("/demands/0/id").asText()).endsWith("#1");
    assertThat(output.json().get("items")).hasSize(323);
    assertThat(Cli.run("export", data("globo/clicks_sample.csv")).succeeded().err())
        .contains("item = column 5 \"click_article_id\", no count", "707 users, 323 items");
  }

  @Test
  void twitchHasNoCountAndChinookNoUsers() {
    assertThat(Cli.run("export", data("twitch/twitch105k.csv")).succeeded().err())
        .contains("user = column 2 \"user_id\", item = column 3 \"streamer_name\", no count");
    assertThat(Cli.run("export", data("chinook/tracks.csv")).err())
        .contains("looks like a catalog");
  }
}
