package dev.setlist.scenario.document;

import dev.setlist.model.Demand;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Node;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What to keep from policies, so that they are scored on days or people that they do not know.
 *
 * @param holdOut the value for {@code audience.holdOut}, if one is proposed
 * @param told the value for {@code audience.told} in YAML, if one is proposed
 * @param assumption what it takes for granted, as a sentence with no capital and no full stop
 */
public record ToldProposal(@Nullable String holdOut, @Nullable String told, String assumption) {
  /** With fewer people or visits on either side, a score would be mostly chance. */
  private static final int LEAST_ON_A_SIDE = 10;

  /** The part before a hold-out is about as long as it, or longer. */
  private static final double LEAST_LENGTHS = 1.9;

  private static final String FEW_LIKES = "3 likes of each listener who is scored";

  /** Half of the users become earlier people, if there are enough. */
  public static Optional<ToldProposal> forTable(long users) {
    return users < 2 * LEAST_ON_A_SIDE
        ? Optional.empty()
        : Optional.of(
            new ToldProposal(
                null,
                "{likes: 3, history: 50%}",
                "you know all the likes of half of these people, who are not scored, and "
                    + FEW_LIKES));
  }

  /**
   * The last week or day is held out. A log that is too short for that is treated as a table.
   *
   * @param arrivals the second at which each visit starts, in rising order
   * @param hasItems false if the tastes come from elsewhere, so that a hold-out hides none
   */
  public static Optional<ToldProposal> forLog(double[] arrivals, long users, boolean hasItems) {
    Optional<ToldProposal> people = forTable(users);
    for (int days : new int[] {7, 1}) {
      if (canHoldOut(arrivals, days * 86_400.0)) {
        String scored = "only the log's last " + (days == 7 ? "week" : "day") + " is scored";
        String known =
            hasItems
                ? ", and you recognise each listener who returns and know what they played before"
                : people.map(half -> ", and " + half.assumption).orElse("");
        String told = hasItems ? null : people.map(ToldProposal::told).orElse(null);
        return Optional.of(new ToldProposal(days + "d", told, scored + known));
      }
    }
    return people;
  }

  private static boolean canHoldOut(double[] arrivals, double seconds) {
    double last = arrivals.length == 0 ? 0 : arrivals[arrivals.length - 1];
    long held = Arrays.stream(arrivals).filter(arrival -> last - arrival < seconds).count();
    return Math.min(held, arrivals.length - held) >= LEAST_ON_A_SIDE
        && last - arrivals[0] >= LEAST_LENGTHS * seconds;
  }

  /**
   * The proposal for a table, a log or generated tastes. It is empty for other audiences, for one
   * that is too small, and for a document that already says what policies are told.
   *
   * @param resolved what the document resolves to
   */
  public static Optional<ToldProposal> of(ScenarioDocument document, Scenario resolved) {
    Node audience = document.root().get("audience");
    if (resolved.model() != Model.FUNCTION_ARRIVING
        || audience.isNull()
        || audience.has("told")
        || audience.has("holdOut")
        || document.root().has("history")) {
      return Optional.empty();
    }
    return switch (audience.get("type").text()) {
      case "table" -> forTable(resolved.demandCount());
      case "log" -> forLog(resolved, !audience.has("tastes"));
      case "tastes" ->
          Optional.of(
              new ToldProposal(
                  null,
                  "{likes: 3, history: 1000}",
                  "you know all the likes of 1,000 earlier people, and " + FEW_LIKES));
      default -> Optional.empty();
    };
  }

  private static Optional<ToldProposal> forLog(Scenario log, boolean hasItems) {
    double stepSeconds = log.clock().orElseThrow().stepSeconds();
    DoubleStream.Builder arrivals = DoubleStream.builder();
    Set<String> users = new HashSet<>();
    for (Demand visit : log.demands()) {
      arrivals.add((double) visit.arrival() * stepSeconds);
      users.add(visit.id().substring(0, visit.id().lastIndexOf('#')));
    }
    return forLog(arrivals.build().toArray(), users.size(), hasItems);
  }

  /** The values by path, as {@code --set} takes them. */
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    if (holdOut != null) {
      settings.put("audience.holdOut", holdOut);
    }
    if (told != null) {
      settings.put("audience.told", told);
    }
    return settings;
  }

  /** A copy of the document with the settings. */
  public ScenarioDocument applyTo(ScenarioDocument document) {
    ScenarioDocument changed = document;
    for (Map.Entry<String, String> setting : settings().entrySet()) {
      changed = changed.with("the proposal", setting.getKey(), setting.getValue());
    }
    return changed;
  }
}
