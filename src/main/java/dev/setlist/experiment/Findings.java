package dev.setlist.experiment;

import dev.setlist.model.Scenario;
import dev.setlist.policy.Knowledge;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.document.RuleNotes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;

/** Collects what a comparison must say of its variants, which are loaded one at a time. */
final class Findings {
  private final List<String> policies;
  private final boolean rulesOnly;
  private final Map<List<String>, List<String>> labelsByNote = new LinkedHashMap<>();
  private final Map<String, String> advantages = new HashMap<>();
  private final Set<String> yardsticks = new HashSet<>();
  private boolean hasOneAudience;
  private int variants;

  /**
   * @param rulesOnly whether the policies' utilities will not be shown
   */
  Findings(List<String> policies, boolean rulesOnly) {
    this.policies = policies;
    this.rulesOnly = rulesOnly;
    hasOneAudience = !rulesOnly;
  }

  void add(String label, Scenario scenario, LongFunction<Scenario> withSeed) {
    variants++;
    RuleNotes.of(scenario).forEach(note -> note("Rules", ": " + note + ".", label));
    if (rulesOnly) {
      return;
    }
    hasOneAudience = hasOneAudience && SeedCheck.hasOneAudience(scenario, withSeed);
    Map<String, List<String>> byAdvantage = new LinkedHashMap<>();
    for (String policy : policies) {
      Scenario own = scenario.withPolicy(policy);
      if (Policies.isYardstick(own)) {
        yardsticks.add(policy);
      }
      Knowledge.advantage(own)
          .ifPresent(
              phrase -> {
                advantages.put(policy, phrase);
                byAdvantage.computeIfAbsent(phrase, key -> new ArrayList<>()).add(policy);
              });
    }
    byAdvantage.forEach(
        (phrase, names) ->
            note(
                String.join(", ", names) + (names.size() == 1 ? " was " : " were ") + phrase,
                ".",
                label));
  }

  /** The settings that a note holds for go between its two parts. */
  private void note(String start, String end, String label) {
    labelsByNote.computeIfAbsent(List.of(start, end), key -> new ArrayList<>()).add(label);
  }

  /** The notes on rules and on what policies knew, each with the settings that it holds for. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    labelsByNote.forEach(
        (note, labels) -> {
          String settings =
              labels.size() == variants ? "" : " at the setting " + String.join(" or ", labels);
          notes.add(note.get(0) + settings + note.get(1));
        });
    return notes;
  }

  Map<String, String> advantages() {
    return Map.copyOf(advantages);
  }

  Set<String> yardsticks() {
    return Set.copyOf(yardsticks);
  }

  boolean hasOneAudience() {
    return hasOneAudience;
  }
}
