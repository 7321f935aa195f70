package dev.setlist.utility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.testing.Instances;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UtilityTest {
  private static final int ITEMS = 7;

  @Property(seed = "1", tries = 2000)
  void everyUtilityIsNormalisedNonDecreasingAndSubmodular(@ForAll long seed) {
    Random random = new Random(seed);
    List<Item> items = Instances.items(random, ITEMS);
    Utility utility = Instances.utility(random, random.nextInt(4), ITEMS, 4);
    Collections.shuffle(items, random);
    int large = random.nextInt(ITEMS);
    List<Item> superset = items.subList(0, large);
    List<Item> subset = items.subList(0, random.nextInt(large + 1));
    Item extra = items.get(large);

    assertThat(utility.value(Set.of())).isZero();
    assertThat(EveryUtilityTest.gain(utility, superset, extra))
        .isBetween(-1e-12, EveryUtilityTest.gain(utility, subset, extra) + 1e-12);
  }

  @Property(seed = "2", tries = 2000)
  void trackedGainsEqualRecomputedOnes(@ForAll long seed) {
    Random random = new Random(seed);
    List<Item> items = Instances.items(random, ITEMS);
    Utility utility = Instances.utility(random, random.nextInt(5), ITEMS, 4);
    TrackerCheck.againstPlainValue(utility, items, random);
  }

  @Test
  void valuesWorkedOutByHand() {
    Item a = Item.of("a").withCovers(List.of("x", "y", "y")).withVector(Embedding.of(3, 4));
    Item b = Item.of("b").withCovers(List.of("y")).withVector(Embedding.of(0, -2));
    Set<Item> both = Set.of(a, b);
    List<Embedding> bases = List.of(Embedding.of(0, 1), Embedding.of(0, -1));

    assertThat(Likes.of("a", "c", "a").value(both)).isEqualTo(0.5);
    assertThat(Likes.of().value(both)).isZero();
    assertThat(new Scores(Map.of("a", 2.0, "b", 0.5, "c", 9.0)).value(both)).isEqualTo(2.5);
    assertThat(Coverage.of("y", "z", "z", "w", "v").value(both)).isEqualTo(0.25);
    // Relevance is 0.6 - 0.1 for a and 0 for b; the bases are met at 0.8 - 0.1 and 1 - 0.1.
    assertThat(new Diverse(Embedding.of(1, 0), bases, 0.25, 0.1, 3).value(both))
        .isCloseTo(0.75 * 0.5 + 0.25 * 3 * 0.8, within(1e-12));
  }

  @Test
  void cosinesSurviveExtremeMagnitudes() {
    assertThat(Embedding.of(3e200, 4e200).cosine(Embedding.of(1e-200, 0)))
        .isCloseTo(0.6, within(1e-12));
  }
}
