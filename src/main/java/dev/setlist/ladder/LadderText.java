package dev.setlist.ladder;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Formats a ladder for a terminal. */
public final class LadderText {
  private LadderText() {}

  /** A share as a percentage with its sign, such as {@code +12.0%}. */
  public static String signed(double share) {
    return String.format(Locale.ROOT, "%+,.1f%%", 100 * share);
  }

  /** The lines start with a blank one. */
  public static List<String> lines(Ladder ladder) {
    List<String> lines = new ArrayList<>();
    Ladder.Today today = ladder.today();
    if (today != null) {
      lines.addAll(List.of("", "Gain over today, which is " + today.name()));
    }
    int width = ladder.rungs().stream().mapToInt(rung -> label(rung).length()).max().orElse(0);
    for (Ladder.Rung rung : ladder.rungs()) {
      String label = label(rung) + " ".repeat(width - label(rung).length());
      lines.add("");
      lines.add(String.format(Locale.ROOT, "  %s  %9s", label, rung.figure()));
      lines.add("    " + rung.basis());
      Ladder.Interval interval = rung.interval();
      if (interval != null) {
        lines.add("    95% interval: " + interval.text() + ".");
      }
    }
    if (!ladder.notes().isEmpty()) {
      lines.add("");
      lines.addAll(ladder.notes());
    }
    return lines;
  }

  private static String label(Ladder.Rung rung) {
    return "If you " + rung.action() + " (" + rung.policy() + ")";
  }
}
