package dev.setlist.server.review;

import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Status.PolicyStatus;
import dev.setlist.ladder.Ladder;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Knowledge;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.server.report.Figures;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A run's conclusion.
 *
 * @param sentence how much better the best policy is, and how near the best possible
 * @param leftOut how many demands it leaves with nothing, in a sentence
 * @param best the policy with the most utility, and the first among equals. A yardstick counts only
 *     if it ran alone.
 * @param baseline what the policies are compared with, or null if only one ran
 * @param upperBound null unless it was asked for
 * @param ladder null for a ranking, and where it has rungs unless it was asked for
 * @param policies what to know before quoting each policy's figures
 */
public record Answer(
    String sentence,
    String leftOut,
    String best,
    @Nullable String baseline,
    boolean finished,
    @Nullable Double upperBound,
    @Nullable Ladder ladder,
    List<Caveats> policies) {
  static final String PLAYLIST = "playlist";

  /** Utilities that differ by less than this share count as equal. */
  private static final double ROUNDING = 1e-9;

  /**
   * What limits one policy's figures.
   *
   * @param advantage what it knew that a real operator might not, or null
   * @param replay the warning that goes with its schedule, or null if it did not choose live
   */
  public record Caveats(String policy, @Nullable String advantage, @Nullable String replay) {}

  public static Answer of(
      Scenario scenario, Status status, @Nullable Double upperBound, @Nullable Ladder ladder) {
    List<PolicyStatus> real =
        status.racers().stream()
            .filter(racer -> !Policies.isYardstick(RunText.asRun(scenario, racer)))
            .toList();
    PolicyStatus best = best(real.isEmpty() ? status.racers() : real);
    List<PolicyStatus> others = real.stream().filter(racer -> !racer.equals(best)).toList();
    PolicyStatus rival = others.isEmpty() ? null : rival(scenario, others);
    boolean finished = status.state() == Status.State.FINISHED;
    String sentence = (finished ? "" : "so far, ") + comparison(scenario, best, rival);
    if (upperBound != null && upperBound > 0) {
      sentence += ", and reaches " + Bound.inWords(best.utility(), upperBound);
    }
    // A policy's name keeps its case, as the user would type it.
    sentence =
        Pattern.compile("^(?:so far,|your |no policy )")
                .matcher(sentence)
                .replaceFirst(
                    start ->
                        Character.toUpperCase(start.group().charAt(0)) + start.group().substring(1))
            + ".";
    String baseline = rival == null ? null : isPlaylist(best) ? PLAYLIST : rival.policy();
    return new Answer(
        sentence,
        leftOut(best, rival),
        best.policy(),
        baseline,
        finished,
        upperBound,
        ladder,
        status.racers().stream().map(racer -> caveats(RunText.asRun(scenario, racer))).toList());
  }

  private static Caveats caveats(Scenario asRun) {
    return new Caveats(
        asRun.policy(),
        Knowledge.advantage(asRun).orElse(null),
        Knowledge.replayWarning(asRun).orElse(null));
  }

  private static PolicyStatus best(List<PolicyStatus> racers) {
    double most = racers.stream().mapToDouble(PolicyStatus::utility).max().orElseThrow();
    return racers.stream()
        .filter(racer -> racer.utility() * (1 + ROUNDING) >= most)
        .findFirst()
        .orElseThrow();
  }

  /** The playlist, or else the best policy that has no guarantee, or else the next best. */
  private static PolicyStatus rival(Scenario scenario, List<PolicyStatus> others) {
    List<PolicyStatus> baselines =
        others.stream()
            .filter(racer -> Policies.isBaseline(scenario.withPolicy(racer.policy())))
            .toList();
    boolean hasPlaylist = others.stream().anyMatch(Answer::isPlaylist);
    return best(
        hasPlaylist
            ? others.stream().filter(Answer::isPlaylist).toList()
            : baselines.isEmpty() ? others : baselines);
  }

  private static boolean isPlaylist(PolicyStatus racer) {
    return racer.policy().equals(PLAYLIST);
  }

  private static String comparison(
      Scenario scenario, PolicyStatus best, @Nullable PolicyStatus rival) {
    Scenario asRun = RunText.asRun(scenario, best);
    String gives = Knowledge.subject(RunText.policy(best.policy()), asRun) + " gives people ";
    if (best.utility() == 0) {
      return rival == null
          ? gives + "nothing that they want"
          : "no policy gives people anything that they want";
    }
    String utility = "a utility of " + Figures.digits(best.utility(), 4);
    if (rival == null) {
      return gives + utility;
    }
    String other =
        RunText.policy(rival.policy())
            + Knowledge.advantage(RunText.asRun(scenario, rival))
                .filter(phrase -> !Knowledge.advantage(asRun).equals(Optional.of(phrase)))
                .map(phrase -> " (" + phrase + ")")
                .orElse("");
    if (rival.utility() == 0) {
      return gives + utility + " where " + other + " gives them nothing";
    }
    double gain = best.utility() / rival.utility() - 1;
    if (gain <= ROUNDING) {
      return gives + "as much of what they want as " + other;
    }
    return gives
        + (gain >= 2
            ? Figures.digits(gain + 1, 2) + " times as much of what they want as "
            : percent(gain) + " more of what they want than ")
        + other;
  }

  private static String percent(double gain) {
    return gain < 0.1
        ? Figures.percent(gain).replace("<", "less than ")
        : Figures.whole(100 * gain) + "%";
  }

  private static String leftOut(PolicyStatus best, @Nullable PolicyStatus rival) {
    long all = best.turnout().demands();
    if (all == 0) {
      return "Nobody has left.";
    }
    return "With "
        + RunText.policy(best.policy())
        + ", "
        + count(best)
        + " of "
        + Figures.whole((double) all)
        + (all == 1 ? " person" : " people")
        + " left with nothing"
        + (rival == null
            ? ""
            : "; with " + RunText.policy(rival.policy()) + ", " + count(rival) + " did")
        + ".";
  }

  private static String count(PolicyStatus racer) {
    return racer.turnout().unserved() == 0
        ? "none"
        : Figures.whole((double) racer.turnout().unserved());
  }
}
