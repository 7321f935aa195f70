package dev.setlist.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Breach;
import dev.setlist.policy.online.Breaches;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.TimedPlaylist;
import dev.setlist.scenario.output.PlayerTiming;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.json.Json;
import dev.setlist.spi.Phrases;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Checks a playlist against a scenario's rules. */
@Command(
    name = "check",
    description =
        "Names each breach of a scenario's rules in a playlist, with its time and its rule.",
    footer = {
      "  setlist check mine.yaml --playlist week.m3u",
      "  setlist check mine.yaml --playlist week-2.m3u --after week.m3u",
      "",
      "Exit status: 0 every rule is kept, 3 one is not."
    })
final class CheckCommand extends Subcommand {
  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(names = "--json", description = "Prints the breaches as JSON.")
  private boolean json;

  @Override
  int run(Terminal terminal) throws IOException {
    ScenarioDocument document = options.atPlaylistsStart(terminal);
    Scenario scenario = options.resolve(document, terminal);
    if (scenario.playlist().isEmpty()) {
      throw new BadInputException("there is no list to check; give --playlist FILE");
    }
    if (scenario.pool().isPresent()) {
      throw new BadInputException("a scenario with a pool cannot be checked; take out its pool");
    }
    TimedPlaylist list = TimedPlaylist.of(scenario);
    if (list.lastStart() >= scenario.length().orElse(0)) {
      // The rules' calendars reach only as far as the run does.
      String length = Long.toString(list.lastStart() + 1);
      scenario = options.resolve(document.with("length", length), LoadListener.SILENT);
    }
    List<Breach> breaches = Breaches.of(scenario, list.sequence(), /* gapsAreSilent= */ false);
    PlayerTiming.warnings(scenario, 0, list.picksWithoutGaps())
        .forEach(warning -> terminal.note("WARNING: the playlist " + warning));
    if (json) {
      ObjectNode result = Json.object().put("entries", list.starts().length);
      result.set(
          "breaches",
          Json.array(
              breaches,
              breach ->
                  ((ObjectNode) Json.tree(breach)).put("entry", list.entryAt(breach.step()))));
      terminal.print(result + "\n");
    } else {
      terminal.print(lines(scenario, list, breaches));
    }
    return breaches.isEmpty() ? Main.DONE : Main.MISSED;
  }

  private static List<String> lines(Scenario scenario, TimedPlaylist list, List<Breach> breaches) {
    List<String> lines = new ArrayList<>();
    Map<String, Integer> byRule = new LinkedHashMap<>();
    for (Breach breach : breaches) {
      lines.add(
          Phrases.format(
              "%s, entry %,d: %s", breach.time(), list.entryAt(breach.step()), breach.rule()));
      lines.add("  " + RuleFindings.why(breach));
      byRule.merge(breach.rule(), 1, Integer::sum);
    }
    if (!breaches.isEmpty()) {
      lines.add("");
    }
    Phrases phrases = new Phrases(scenario);
    int count = breaches.size();
    lines.add(
        Phrases.format(
            "%s in %,d %s, played back to back from %s to %s.",
            count == 0
                ? "No breach"
                : Phrases.format("%,d %s", count, count == 1 ? "breach" : "breaches"),
            list.starts().length,
            list.starts().length == 1 ? "entry" : "entries",
            phrases.time(0),
            phrases.time(list.sequence().size())));
    byRule.forEach((rule, times) -> lines.add(RuleFindings.counted(times, rule)));
    return lines;
  }
}
