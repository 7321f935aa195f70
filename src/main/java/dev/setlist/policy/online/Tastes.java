package dev.setlist.policy.online;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Queue;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * All that one run has shown of hidden tastes: a {@link Profile} of each such demand that is
 * present, and the {@link Trust}, {@link Popularity} and {@link Neighbours} that complete it.
 */
final class Tastes {
  /** The additions that a step may spend on neighbours. It sets how many demands are followed. */
  private static final int WORK_PER_STEP = 4_000_000;

  private static final int MOST_FOLLOWED = 256;

  /** Neighbours are found by at most this many of a demand's told items. */
  private static final int MOST_TOLD_CLUES = 64;

  /** Told items that are liked less often than this are no clue to other likes. */
  private static final double LEAST_PRECISION = 0.25;

  /** The running means follow about this many of the latest demands. */
  private static final double MEMORY_DEMANDS = 2000;

  final Trust trust;
  final Popularity popularity;
  final Neighbours neighbours;

  private final PolicyView run;
  private final int mostFollowed;

  /** In order of arrival. */
  private final Set<OpenOffer> hidden = new LinkedHashSet<>();

  /** By id: the saved profiles of the demands that have yet to return after a restart. */
  private final Map<String, Queue<Profile>> returning = new HashMap<>();

  private int followed;
  private long playedBefore;
  private double arrivals;

  /** The mean worth of a newcomer's untold likes. */
  private double untoldWorth;

  /** The mean worth of a told list, before weight, and how many there were. */
  private double usualWorth = 1;

  private double toldLists;

  Tastes(PolicyView run) {
    this.run = run;
    List<List<String>> history = run.history().stream().filter(ids -> !ids.isEmpty()).toList();
    trust = new Trust(history);
    popularity = new Popularity(history, trust.likesPerPerson(), run);
    neighbours = new Neighbours(history);
    mostFollowed =
        neighbours.tellsPeopleApart()
            ? Math.min(MOST_FOLLOWED, WORK_PER_STEP / neighbours.cost())
            : 0;
  }

  /** The present demands that have a profile, in order of arrival. */
  Collection<OpenOffer> hidden() {
    return hidden;
  }

  static Profile profileOf(OpenOffer demand) {
    return requireNonNull(demand.profile);
  }

  void add(int item) {
    if (run.isKnown(item)) {
      Item known = run.item(item);
      popularity.add(item, known, neighbours.columnOf(known.id()));
    }
  }

  /** What a newcomer is expected to gain from the item, beyond what it is told to. */
  double untoldGain(int item) {
    return popularity.has(item) ? untoldWorth * popularity.share(item) : 0;
  }

  /** Learns from an arrival, and returns the share of its offer that can be counted on. */
  double arrived(OpenOffer demand, Gains offer) {
    ToldList told = ToldList.of(demand.told, offer);
    double weight = demand.told.weight();
    double worth = told.worth() > 0 ? told.worth() : usualWorth * weight;
    if (told.worth() > 0) {
      toldLists++;
      usualWorth += (worth / weight - usualWorth) / Math.min(toldLists, MEMORY_DEMANDS);
    }
    double share = 1;
    if (demand.told.told().isPresent()) {
      if (told.length() > 0) {
        trust.told(told);
      }
      boolean follows = followed < mostFollowed && (told.length() > 0 || run.feedback());
      Profile profile =
          new Profile(
              told.length(),
              trust.assumedUntold(told, popularity.available()),
              worth,
              follows ? cluesOf(told, offer) : null);
      admit(demand, profile);
      share = trust.toldShare(profile);
    }
    arrivals++;
    untoldWorth += ((1 - share) * worth - untoldWorth) / Math.min(arrivals, MEMORY_DEMANDS);
    vote(told, offer, share);
    return share;
  }

  private void admit(OpenOffer demand, Profile profile) {
    demand.profile = profile;
    hidden.add(demand);
    followed += profile.isFollowed() ? 1 : 0;
  }

  private Neighbours.Clues cluesOf(ToldList told, Gains offer) {
    if (trust.precision() < LEAST_PRECISION) {
      return new Neighbours.Clues(new IntArrayList(), neighbours.find(told.ids()));
    }
    if (!told.ids().isEmpty() && told.ids().size() <= MOST_TOLD_CLUES) {
      return new Neighbours.Clues(neighbours.columnsOf(told.ids()), neighbours.find(told.ids()));
    }
    int[] items = offer.keys();
    int[] positions =
        IntStream.range(0, items.length)
            .filter(at -> offer.values()[at] > 0 && popularity.has(items[at]))
            .filter(at -> popularity.column(items[at]) != Neighbours.NONE)
            .toArray();
    IntArrays.mergeSort(positions, (a, b) -> Double.compare(offer.values()[b], offer.values()[a]));
    List<String> largest =
        IntStream.of(positions)
            .limit(MOST_TOLD_CLUES)
            .mapToObj(at -> run.item(items[at]).id())
            .toList();
    return new Neighbours.Clues(neighbours.columnsOf(largest), neighbours.find(told.ids()));
  }

  private void vote(ToldList told, Gains offer, double vote) {
    for (int at = 0; at < offer.keys().length && told.worth() > 0; at++) {
      popularity.vote(offer.keys()[at], vote * offer.values()[at] / told.worth());
    }
    if (offer.keys().length < told.ids().size()) {
      told.ids().stream()
          .filter(id -> run.indexOf(id) == OnlinePolicy.NONE)
          .forEach(id -> popularity.vote(id, vote / told.length()));
    }
  }

  void left(OpenOffer demand) {
    if (demand.profile == null) {
      returned(demand);
    }
    if (hidden.remove(demand) && profileOf(demand).isFollowed()) {
      followed--;
    }
  }

  /** Call it while the offers for the item still stand. */
  void placed(int item) {
    if (!popularity.has(item)) {
      return;
    }
    playedBefore = popularity.playedAt(item);
    popularity.played(item, run.step());
    if (run.feedback()) {
      run.board.visit(
          item,
          (demand, position, gain) -> {
            if (demand.profile != null) {
              demand.profile.toldOfLastItem = true;
            }
          });
    }
  }

  /** Learns from those who heard the item for the first time. */
  void heard(int item, List<OpenOffer> gained) {
    if (!popularity.has(item)) {
      return;
    }
    gained.stream()
        .filter(hidden::contains)
        .forEach(demand -> profileOf(demand).likedLastItem = true);
    int column = popularity.column(item);
    double chance = popularity.chance(item);
    int liked = 0;
    double exposure = 0;
    for (OpenOffer demand : hidden) {
      Profile profile = profileOf(demand);
      if (demand.arrival > playedBefore && demand.told.weight() > 0) {
        if (profile.toldOfLastItem) {
          trust.heardTold(profile.likedLastItem);
        } else {
          double lift = profile.lift(column, neighbours);
          liked += profile.likedLastItem ? 1 : 0;
          exposure += trust.untold(profile) * lift;
          trust.heardUntold(profile, chance * lift, profile.likedLastItem);
        }
        profile.heard(column);
      }
      profile.toldOfLastItem = false;
      profile.likedLastItem = false;
    }
    popularity.heard(item, liked, exposure);
  }

  void save(SavedState saved) {
    DoubleArrayList profiles = new DoubleArrayList();
    hidden.forEach(demand -> profileOf(demand).write(profiles));
    saved
        .put("profileIds", hidden.stream().map(demand -> Item.of(demand.told.id())))
        .put("profiles", profiles.toDoubleArray())
        .put("newcomers", arrivals, untoldWorth, toldLists, usualWorth);
    trust.save(saved);
    popularity.save(saved);
  }

  void restore(SavedState saved) {
    PrimitiveIterator.OfDouble profiles = DoubleStream.of(saved.numbersOf("profiles")).iterator();
    for (Item demand : saved.itemsOf("profileIds")) {
      returning
          .computeIfAbsent(requireNonNull(demand).id(), id -> new ArrayDeque<>(1))
          .add(Profile.read(profiles));
    }
    double[] means = saved.numbersOf("newcomers");
    arrivals = means[0];
    untoldWorth = means[1];
    toldLists = means[2];
    usualWorth = means[3];
    trust.restore(saved);
    popularity.restore(saved);
  }

  /** Gives a demand from before a restart its profile back. */
  void returned(OpenOffer demand) {
    Queue<Profile> saved = returning.get(demand.told.id());
    if (saved != null && demand.told.told().isPresent()) {
      admit(demand, saved.remove());
      if (saved.isEmpty()) {
        returning.remove(demand.told.id());
      }
    }
  }
}
