package dev.setlist.policy.stream;

import dev.setlist.model.Item;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.CountingRandom;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A baseline that fills the slots with a random sample of the stream. Each item draws a number, and
 * the lowest numbers that the quotas allow are kept, in that order.
 */
final class RandomRanking implements StreamPolicy {
  private record Drawn(IndexedItem indexed, double number) {}

  private final RankingProblem problem;
  private final int[] seenSlots;
  private final CountingRandom random;
  private final List<Drawn> kept = new ArrayList<>();
  private final Set<String> heldIds = new HashSet<>();

  RandomRanking(RankingProblem problem) {
    this.problem = problem;
    this.seenSlots = problem.demandIndex().seenSlots();
    this.random = new CountingRandom(problem.seed());
  }

  @Override
  public void offer(IndexedItem arriving) {
    if (seenSlots.length == 0 || heldIds.contains(arriving.item().id())) {
      return;
    }
    Drawn drawn = new Drawn(arriving, random.nextDouble());
    int found = Collections.binarySearch(kept, drawn, Comparator.comparingDouble(Drawn::number));
    int place = found < 0 ? -found - 1 : found;
    if (place < seenSlots.length) {
      kept.add(place, drawn);
      heldIds.add(arriving.item().id());
      enforceQuotas();
      if (kept.size() > seenSlots.length) {
        heldIds.remove(kept.remove(seenSlots.length).indexed().item().id());
      }
    }
  }

  private void enforceQuotas() {
    List<Matroid> matroids = problem.newMatroids();
    for (Iterator<Drawn> each = kept.iterator(); !matroids.isEmpty() && each.hasNext(); ) {
      Item item = each.next().indexed().item();
      if (matroids.stream().allMatch(matroid -> matroid.admits(item))) {
        matroids.forEach(matroid -> matroid.add(item));
      } else {
        each.remove();
        heldIds.remove(item.id());
      }
    }
  }

  @Override
  public int held() {
    return kept.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    @Nullable IndexedItem[] ranking = new IndexedItem[problem.slots()];
    for (int i = 0; i < kept.size(); i++) {
      ranking[seenSlots[i]] = kept.get(i).indexed();
    }
    return Arrays.asList(ranking);
  }

  @Override
  public void save(SavedState state) {
    state
        .put("kept", kept.stream().map(drawn -> drawn.indexed().item()))
        .put("numbers", kept.stream().mapToDouble(Drawn::number).toArray())
        .put("draws", (double) random.draws());
  }

  @Override
  public void restore(SavedItems saved) {
    double[] numbers = saved.state().numbersOf("numbers");
    for (IndexedItem indexed : saved.itemList("kept")) {
      kept.add(new Drawn(indexed, numbers[kept.size()]));
      heldIds.add(indexed.item().id());
    }
    random.skipTo((long) saved.state().number("draws"));
  }

  /** Registers the policy {@code random}. */
  public static final class Type extends OnePassPolicyType {
    public Type() {
      super("random", "baseline: a random sample of the stream", RandomRanking::new);
    }
  }
}
