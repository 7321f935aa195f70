package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The gains that the present demands are expected to have at one pick: the trusted share of what
 * they are told to gain, plus a guess at their untold likes.
 *
 * <p>Only the most popular items and those of largest told gain are ranked. In a crowd, demands
 * that arrived one after the other share one guess. So the guesses cost a bounded time a pick.
 */
final class EstimatedGains extends StandingGains {
  private static final int POPULAR_CANDIDATES = 512;
  private static final int TOLD_CANDIDATES = 256;

  /** How many of each kind are candidates whether or not they are allowed now. */
  private static final int LATER_CANDIDATES = 96;

  /** The demands that are not followed make up at most this many groups. */
  private static final int MOST_GROUPS = 128;

  /** A newcomer's estimated gains vary less than true ones, so a plan can count on them more. */
  private static final double NEWCOMERS_WEIGHT = 2;

  /** Nothing is saved for newcomers who stay for this many picks or fewer. */
  private static final double SHORT_STAY = 2;

  /**
   * Without repeats, a plan keeps an item for a peak in its gain, and estimates have lower peaks.
   */
  private static final double NEWCOMERS_WEIGHT_WITHOUT_REPEATS = 0.6;

  /** The position that a visitor gets for a guess, which is in no offer. */
  private static final int GUESSED = -1;

  /**
   * Demands that share a guess.
   *
   * @param member the one whose stay stands for them all
   * @param worth what their untold likes are worth
   * @param likes how many untold likes they have
   */
  private record Group(OpenOffer member, double worth, double likes) {}

  private final GainBoard told;
  private final Tastes tastes;
  private final boolean repeats;
  private final List<Group> groups = new ArrayList<>();
  private final Int2DoubleOpenHashMap gains = new Int2DoubleOpenHashMap(2 * POPULAR_CANDIDATES);

  /** The candidates that gain, best first. */
  private final int[] ranking;

  EstimatedGains(PolicyView run, Tastes tastes) {
    told = run.board;
    repeats = run.repeats();
    this.tastes = tastes;
    long newest = 0;
    List<OpenOffer> alike = new ArrayList<>();
    for (OpenOffer demand : tastes.hidden()) {
      Profile profile = Tastes.profileOf(demand);
      profile.toldShare = tastes.trust.toldShare(profile);
      profile.untold = tastes.trust.untold(profile);
      newest = Math.max(newest, demand.arrival);
      if (profile.isFollowed()) {
        groups.add(group(List.of(demand)));
      } else {
        alike.add(demand);
      }
    }
    int count = Math.min(MOST_GROUPS, alike.size());
    for (long i = 0; i < count; i++) {
      groups.add(
          group(
              alike.subList(
                  (int) (i * alike.size() / count), (int) ((i + 1) * alike.size() / count))));
    }
    ranking = rank(run, newest);
  }

  private static Group group(List<OpenOffer> members) {
    double worth = 0;
    double likes = 0;
    for (OpenOffer member : members) {
      Profile profile = Tastes.profileOf(member);
      worth += profile.untoldWorth();
      likes += profile.untold;
    }
    return new Group(members.get(members.size() / 2), worth, likes);
  }

  private int[] rank(PolicyView run, long newestArrival) {
    Popularity popularity = tastes.popularity;
    IntPredicate unheard = item -> popularity.playedAt(item) < newestArrival;
    int[] items =
        List.of(
                popularity.top(POPULAR_CANDIDATES, unheard.and(run.allowed)),
                popularity.top(LATER_CANDIDATES, unheard),
                told.best(TOLD_CANDIDATES, run.allowed),
                told.best(LATER_CANDIDATES, any -> true))
            .stream()
            .flatMapToInt(IntStream::of)
            .sorted()
            .distinct()
            .filter(item -> gain(item) > 0)
            .toArray();
    double[] rates =
        IntStream.of(items).mapToDouble(item -> gain(item) / run.item(item).duration()).toArray();
    int[] order = IntStream.range(0, items.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(rates[b], rates[a]));
    return IntStream.of(order).map(at -> items[at]).toArray();
  }

  @Override
  int best(IntPredicate allowed) {
    return IntStream.of(ranking).filter(allowed).findFirst().orElse(GainBoard.NONE);
  }

  @Override
  int[] best(int count, IntPredicate allowed) {
    return IntStream.of(ranking).filter(allowed).limit(count).toArray();
  }

  @Override
  double gain(int item) {
    if (!gains.containsKey(item)) {
      double[] sum = {0};
      visit(item, (demand, position, gain) -> sum[0] += gain);
      gains.put(item, sum[0]);
    }
    return gains.get(item);
  }

  @Override
  double served(int item) {
    double precision = tastes.trust.precision();
    double[] served = {0};
    told.visit(
        item, (demand, position, gain) -> served[0] += demand.profile == null ? 1 : precision);
    if (tastes.popularity.has(item)) {
      for (Group group : groups) {
        served[0] += group.likes * lift(group.member, item) * tastes.popularity.chance(item);
      }
    }
    return served[0];
  }

  /**
   * A plan plays an item once, so it saves a popular one for newcomers. If they stay for only a few
   * picks, playing it again serves them as well. Estimates favour popular items enough for this to
   * matter.
   */
  @Override
  double newcomersWeight(double stay) {
    return repeats
        ? NEWCOMERS_WEIGHT * Math.max(0, 1 - SHORT_STAY / stay)
        : NEWCOMERS_WEIGHT_WITHOUT_REPEATS;
  }

  @Override
  void addByBudget(int item, long step, double[] sums) {
    visit(item, (demand, position, gain) -> sums[lastStep(demand.budgetEnd, step, sums)] += gain);
  }

  /** The demand's lift for an available item, or 0 if it has heard it. */
  private double lift(OpenOffer demand, int item) {
    return demand.arrival > tastes.popularity.playedAt(item)
        ? Tastes.profileOf(demand).lift(tastes.popularity.column(item), tastes.neighbours)
        : 0;
  }

  @Override
  void visit(int item, GainBoard.Serving visitor) {
    if (!tastes.popularity.has(item)) {
      told.visit(item, visitor);
      return;
    }
    double share = tastes.popularity.share(item);
    told.visit(
        item,
        (demand, position, gain) -> {
          Profile profile = demand.profile;
          if (profile == null) {
            visitor.serve(demand, position, gain);
          } else {
            // The guess covers this item too, so only what goes beyond it is added.
            double guessed = profile.untoldWorth() * share * lift(demand, item);
            visitor.serve(demand, position, Math.max(0, gain * profile.toldShare - guessed));
          }
        });
    for (Group group : groups) {
      double gain = group.worth * share * lift(group.member, item);
      if (gain > 0) {
        visitor.serve(group.member, GUESSED, gain);
      }
    }
  }
}
