package dev.setlist.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Logs that are all drawn from one population, so that their gains estimate one figure. Users
 * differ in taste and in how often they come.
 */
public final class GeneratedLog {
  public static final int STEP_SECONDS = 1800;
  public static final int STEPS_A_DAY = 48;
  public static final int ITEMS = 24;

  private static final int COMMUNITIES = 3;

  /** A user plays one item at each step from the start on. */
  public record Visit(int user, int start, List<String> items) {}

  private GeneratedLog() {}

  /**
   * The visits, day by day.
   *
   * @param dayEffect how much each community's turnout differs between days; 0 for not at all
   */
  public static List<Visit> draw(long seed, int users, int days, double dayEffect) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int[] community = random.ints(users, 0, COMMUNITIES).toArray();
    double[] chance = random.doubles(users, 0.1, 0.7).toArray();
    List<List<String>> favourites = new ArrayList<>();
    for (int own : community) {
      favourites.add(
          random
              .doubles(3)
              .mapToObj(u -> "i" + (own + COMMUNITIES * (int) (u * u * u * ITEMS / COMMUNITIES)))
              .toList());
    }
    List<Visit> visits = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      double[] turnout = new double[COMMUNITIES];
      Arrays.setAll(turnout, each -> Math.exp(dayEffect * random.nextGaussian()));
      for (int user = 0; user < users; user++) {
        if (random.nextDouble() < chance[user] * turnout[community[user]]) {
          List<String> items =
              random.ints(1 + random.nextInt(4), 0, 3).mapToObj(favourites.get(user)::get).toList();
          visits.add(new Visit(user, day * STEPS_A_DAY + random.nextInt(STEPS_A_DAY - 6), items));
        }
      }
    }
    return visits;
  }

  public static String csv(List<Visit> visits) {
    StringBuilder text = new StringBuilder("user,item,time\n");
    for (Visit visit : visits) {
      for (int i = 0; i < visit.items().size(); i++) {
        long second = 1_772_409_600L + (long) (visit.start() + i) * STEP_SECONDS;
        text.append("u" + visit.user() + "," + visit.items().get(i) + "," + second + "\n");
      }
    }
    return text.toString();
  }
}
