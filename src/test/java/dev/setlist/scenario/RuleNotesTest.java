package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleNotesTest {
  private static final String SCENARIO =
      """
      items:
        - {id: a, groups: {artist: Nova, genre: pop}}
        - {id: b, groups: {artist: Nova, genre: Pop}}
        - {id: c, groups: {artist: Lark, genre: pop}}
        - {id: news, duration: 6}
        - {id: ad, duration: 2}
      demands: [{id: d, budget: 100, utility: {type: likes, items: [a]}}]
      """;

  @TempDir Path folder;

  private List<String> notes(String text) throws IOException {
    List<String> notes = new ArrayList<>();
    ScenarioDocument.open(Files.writeString(folder.resolve("s.yaml"), text).toString())
        .resolve(
            null,
            new LoadListener() {
              @Override
              public void note(String note) {
                notes.add(note);
              }
            });
    return notes;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {type: cooldown, steps: 1}, {type: cooldown, steps: 200} | about 89% of the 100 steps, because of constraints[1] (cooldown) with a catalog of 5
          {type: no-silence}, {type: cooldown, steps: 19} | because of constraints[1] (cooldown) with
          {type: pin, item: news}, {type: pin, item: ad, at: 9}, {type: quota, by: artist, max: 1, window: 50} | because of constraints[0] (pin) and constraints[1] (pin) and constraints[2] (quota)
          {type: pin, item: news, every: 20}, {type: pin, item: ad, at: 23} | "ad" falls due at step 23 and must wait for "news" to end; see constraints[0] (pin) and constraints[1] (pin)
          {type: pin, item: news, every: 6} | pinned items fill 100% of the 100 steps, because of constraints[0] (pin)
          {type: pin, item: news, at: 100} | constraints[0] (pin) never plays
          {type: hours, by: artist, group: Nova, from: 3, until: 3, every: 9} | "Nova" can never play: constraints[0] (hours) is never open
          {type: hours, by: artist, group: Nova, from: 10, until: 12, every: 9} | constraints[0] (hours) is never open
          {type: hours, by: artist, group: Nova, from: 100, until: 120, every: 200} | is never open before the run ends at step 100
          {type: hours, by: artist, group: Nova, from: 7, until: 2, every: 9}, {type: hours, by: artist, group: Nova, from: 2, until: 7, every: 9} | are never open together
          {type: hours, by: artist, group: Larks, from: 1, until: 3, every: 9} | constraints[0] (hours) names a group that no item has: unknown artist "Larks"; did you mean "Lark"?
          {type: hours, by: artists, group: Lark, from: 1, until: 3, every: 9} | constraints[0] (hours) limits nothing
          {type: quota, by: artist, max: 3, limits: {nova: 1}, window: 3} | names the artist "nova", but the items have "Nova"
          {type: quota, by: genre, max: 3, window: 3} | differ only in case count as different groups: "pop" and "Pop"
          """)
  void namesTheRuleToBlame(String constraints, String expected) throws IOException {
    assertThat(notes(SCENARIO + "constraints: [" + constraints + "]"))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @Test
  void blamesNoRepeatsForACatalogThatRunsOut() throws IOException {
    assertThat(notes(SCENARIO + "repeats: false\nconstraints: [{type: cooldown, steps: 2}]"))
        .containsExactly(
            "no item is allowed at about 89% of the 100 steps, because of repeats: false with a"
                + " catalog of 5");
  }

  @Test
  void notesCaseWhenItemsArrive() throws IOException {
    assertThat(
            notes(
                """
                model: item-arriving
                items: [{id: a, groups: {artist: Nova}}]
                demands: []
                constraints: [{type: quota, by: artist, max: 2, limits: {nova: 1}}]
                """))
        .singleElement()
        .asString()
        .contains("\"nova\"", "\"Nova\"");
  }

  @Test
  void saysNothingOfRulesThatWork() throws IOException {
    assertThat(notes(Simulations.text("station"))).isEmpty();
    assertThat(
            notes(
                SCENARIO
                    + "constraints: [{type: pin, item: news, every: 20}, {type: pin, item: ad, at:"
                    + " 6, every: 20}]"))
        .isEmpty();
  }
}
