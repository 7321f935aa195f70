package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules that cannot all hold are named when the scenario is read. */
class RuleConflictsTest {
  @TempDir Path folder;

  private List<String> conflicts(String rules) throws IOException {
    String scenario =
        """
        stepSeconds: 60
        start: 2026-03-02T00:00
        length: 7d
        audience: {type: tastes, size: 1, items: 200, communities: [pop, rock], itemDuration: 4m}
        items:
          - {id: j1, duration: 4m, groups: {community: jazz}}
          - {id: j2, duration: 4m, groups: {community: jazz}}
        constraints: [%s, {type: no-silence}]
        """
            .formatted(
                rules
                    .replace("JAZZ", "by: community, group: jazz")
                    .replace("SHOW", "type: show, by: community, groups"));
    Path file = Files.writeString(folder.resolve("s.yaml"), scenario);
    return Cli.run("export", file.toString())
        .succeeded()
        .err()
        .lines()
        .filter(note -> note.contains(" hold: "))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {SHOW: [pop], when: Sun 20:00-22:00}, {SHOW: [rock], when: Sun 21:30-23:00} | constraints[0] (show) and constraints[1] (show) cannot all hold: from 2026-03-08 21:30:00, no item may start
          {SHOW: [jazz], when: Sun 20:00-21:00}, {type: hours, JAZZ, when: Mon-Sat} | constraints[0] (show) and constraints[1] (hours) cannot all hold: from 2026-03-08 20:00:00, no item may start
          {SHOW: [jazz], when: Sun 20:00-22:00}, {type: cooldown, steps: 59m} | constraints[0] (show) and constraints[1] (cooldown) cannot all hold: from 2026-03-08 20:00:00, 1h takes about 15 starts of items such as "j1", but at most 2 may start
          {SHOW: [pop], when: Mon 07:00-08:00}, {type: pattern, by: community, groups: [pop, rock], when: Mon} | constraints[0] (show) and constraints[1] (pattern) cannot all hold: from 2026-03-02 07:00:00, no item may take place 2
          {type: minimum, JAZZ, min: 9, every: 1d}, {type: cooldown, steps: 6h} | constraints[0] (minimum) and constraints[1] (cooldown) cannot all hold: 9 must start from 2026-03-02 00:00:00 to 2026-03-03 00:00:00, but at most 8 may
          {type: minimum, JAZZ, min: 1, every: 1d}, {type: hours, JAZZ, when: Mon-Fri} | constraints[0] (minimum) and constraints[1] (hours) cannot all hold: 1 must start from 2026-03-07 00:00:00
          {type: minimum, JAZZ, min: 16, every: 1h} | constraints[0] (minimum) cannot hold: 16 must start from 2026-03-02 00:00:00 to 2026-03-02 01:00:00, but only 15 fit
          {type: lock, picks: [{step: 60, item: j1}]}, {type: hours, JAZZ, when: Sun} | constraints[0] (lock) and constraints[1] (hours) cannot all hold: "j1" is locked to 2026-03-02 01:00:00
          {type: lock, picks: [{step: 0, item: j1}, {step: 60, item: j1}]}, {type: cooldown, steps: 1h} | constraints[0] (lock) and constraints[1] (cooldown) cannot all hold: "j1" is locked to 2026-03-02 01:00:00
          """)
  void aConflictNamesItsRulesAndItsTime(String rules, String note) throws IOException {
    assertThat(conflicts(rules)).singleElement().asString().startsWith(note);
  }

  @Test
  void rulesThatOnlyJustHoldAreNotNamed() throws IOException {
    assertThat(
            conflicts(
                "{SHOW: [pop], when: Sun 20:00-22:00}, {SHOW: [rock], when: Sun 22:00-23:00}"))
        .isEmpty();
    assertThat(conflicts("{type: minimum, JAZZ, min: 8, every: 1d}, {type: cooldown, steps: 6h}"))
        .isEmpty();
    assertThat(
            conflicts(
                "{type: lock, picks: [{step: 0, item: j1}, {step: 61, item: j1}]}, {type: cooldown,"
                    + " steps: 1h}"))
        .isEmpty();
  }
}
