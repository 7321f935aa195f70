package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.text.Documents;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.UtilityType;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Builds utilities and constraints of every registered type from the type's own example and short
 * form.
 */
public final class Examples {
  private static final List<String> GENRES = List.of("jazz", "folk", "rock");

  private Examples() {}

  public static Node yaml(String text) {
    return Documents.setting("the example", "example", text);
  }

  /**
   * Items named a, b, c and so on, as {@link Extension#example} promises. Some lack a genre or
   * vector.
   */
  public static List<Item> items(Random random, int count) {
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Item item =
          Item.of(Character.toString('a' + i))
              .withCovers(random.ints(2, 'w', 'z' + 1).mapToObj(Character::toString).toList());
      if (i == 0 || random.nextInt(6) > 0) {
        item = item.withGroups(Map.of("genre", GENRES.get(random.nextInt(GENRES.size()))));
      }
      if (i == 0 || random.nextInt(6) > 0) {
        item = item.withVector(Embedding.of(random.ints(3, -1, 3).asDoubleStream().toArray()));
      }
      items.add(item);
    }
    return items;
  }

  /** The type's example, or half of the time a draw from its short form if it has one. */
  public static Utility utility(
      UtilityType<Utility> type, Random random, List<Item> items, int budget) {
    if (random.nextBoolean() && hasShortForm(type)) {
      List<Item> liked = items.stream().filter(item -> random.nextBoolean()).toList();
      List<Double> strengths = liked.stream().map(item -> random.nextInt(5) / 4.0).toList();
      return UtilityTypes.readShortForm(yaml(type.name()), items(new Random(1), 3))
          .apply(
              random.nextBoolean()
                  ? Preferences.of(liked)
                  : new Preferences(liked, strengths, true));
    }
    String demand = "{id: d, budget: " + budget + ", utility: " + type.example() + "}";
    return ExplicitReader.forDocument().demand(yaml(demand)).utility();
  }

  private static boolean hasShortForm(UtilityType<Utility> type) {
    try {
      UtilityTypes.readShortForm(yaml(type.name()), items(new Random(1), 3));
      return true;
    } catch (BadInputException none) {
      assertThat(none).hasMessageContaining("has no short form");
      return false;
    }
  }

  /** A small scenario whose demands all have a utility of this type. */
  public static Scenario.Builder scenario(UtilityType<Utility> type, Model model, Random random) {
    List<Item> items = items(random, 5);
    Scenario.Builder builder = Scenario.builder(model).seed(random.nextLong()).items(items);
    for (int d = 0; d < 4; d++) {
      int budget = 1 + random.nextInt(3);
      builder.demand(
          Demand.of("d" + d, budget, utility(type, random, items, budget))
              .arrivingAt(random.nextInt(2))
              .withWeight(1 + random.nextInt(3) / 2.0));
    }
    return builder;
  }
}
