package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogGroupsTest {
  private static final String TRACKS =
      """
      id,Name,Artist,Genre,Mood
      1,Rain,Nova,"rock,folk",calm; warm
      2,RAIN,Nova Feat. Kit Lane,Alternative & Punk,calm
      3,Snow (feat. Nova),Orr,rock/folk,
      4,Hail,"Earth, Wind & Fire",R&B/Soul,
      5,Mist,"Earth, Wind & Fire",Alternative,
      6,Fog,"Earth, Wind & Fire","Folk, World, & Country",
      7,Dew,Earth,rock,
      8,Sun,Orr & Vale,rock,
      9,Sky,"Kit Lane, Jr.",rock,
      10,Sea,"10,000 Lakes",rock,
      11,Ice,Hart & Sons,rock,
      12,Ash,Cole & Sons,rock,
      13,Oak,"Orr, Tyler, The Maker",rock,
      14,Elm,"Vega,Orr",rock,
      """;

  @TempDir Path folder;

  private Output export(String options, String rules) throws IOException {
    Files.writeString(folder.resolve("tracks.csv"), TRACKS);
    String scenario =
        "catalog: {file: tracks.csv" + options + "}\ndemands: []\nconstraints: [" + rules + "]";
    return Cli.run(
        "export", Files.writeString(folder.resolve("station.yaml"), scenario).toString());
  }

  private static List<String> groups(Output export, String heading) {
    return StreamSupport.stream(export.succeeded().json().get("items").spliterator(), false)
        .map(
            item ->
                item.get("groups")
                    .path(heading)
                    .toString()
                    .replace("\",\"", " + ")
                    .replaceAll("[\\[\\]\"]", ""))
        .toList();
  }

  @Test
  void cellsAreSplitByTheirMarksAndByTheRestOfTheCatalog() throws IOException {
    Output export = export("", "");
    assertThat(groups(export, "artist"))
        .containsExactly(
            "Nova",
            "Nova + Kit Lane",
            "Orr + Nova",
            "Earth, Wind & Fire",
            "Earth, Wind & Fire",
            "Earth, Wind & Fire",
            "Earth",
            "Orr + Vale",
            "Kit Lane, Jr.",
            "10,000 Lakes",
            "Hart & Sons",
            "Cole & Sons",
            "Orr + Tyler, The Maker",
            "Vega + Orr");
    assertThat(groups(export, "genre"))
        .startsWith("rock + folk", "Alternative & Punk", "rock + folk", "R&B/Soul");
    assertThat(export.err())
        .contains(
            "split \"Nova Feat. Kit Lane\" into \"Nova\" + \"Kit Lane\"",
            "left whole \"Earth, Wind & Fire\"",
            "catalog.split");
    assertThat(export.json().at("/items/1/label").asText()).isEqualTo("Nova Feat. Kit Lane - RAIN");
  }

  @Test
  void theUserAndTheRulesHaveTheLastWord() throws IOException {
    Output export =
        export(
            ", split: {Orr & Vale: false, Hart & Sons: [Hart, Sons]}",
            "{type: hours, by: genre, group: 'Folk, World, & Country', spans: []}");
    assertThat(groups(export, "artist")).contains("Orr & Vale", "Hart + Sons");
    assertThat(groups(export, "genre")).contains("Folk, World, & Country");
    assertThat(groups(export(", split: false", ""), "genre")).contains("rock,folk");
    assertThat(export(", split: {Or & Vale: false}", "").err())
        .contains("catalog.split.Or & Vale: no cell");
  }

  @Test
  void anyColumnIsAHeading() throws IOException {
    Output export =
        export(
            "",
            "{type: quota, by: title, max: 1, window: 2}, {type: quota, by: mood, max: 1, window:"
                + " 2}");
    assertThat(groups(export, "title")).startsWith("Rain", "Rain", "Snow (feat. Nova)");
    assertThat(groups(export, "mood")).startsWith("calm + warm", "calm", "");
    assertThat(export.json().at("/items/0/label").asText()).isEqualTo("Nova - Rain");
  }
}
