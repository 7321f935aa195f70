package dev.setlist.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IdListTest {
  @Property(tries = 300, seed = "1")
  void whatAListRemembersChangesNeitherItsIdsNorTheirIndexesInAnyCatalog(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> given = random.ints(random.nextInt(6), 0, 8).mapToObj(n -> "i" + n).toList();
    List<String> distinct = given.stream().distinct().toList();
    List<String> list = Catalog.distinctIds(given);
    List<Catalog> catalogs = List.of(catalog(random), catalog(random), catalog(random));

    for (Catalog checked : catalogs) {
      assertThat(checked.firstMissing(list))
          .isEqualTo(
              distinct.stream().filter(id -> checked.indexOf(id) < 0).findFirst().orElse(null));
      IntStream.range(0, 20).forEach(n -> checked.add(Item.of("i" + n)));

      assertThat(list).isEqualTo(distinct).hasSameHashCodeAs(distinct);
      assertThat(list.toArray()).isEqualTo(distinct.toArray());
      for (Catalog whole : catalogs) {
        for (Catalog each : List.of(whole, whole.fromStart())) {
          int[] found = each.indexesOf(list);
          assertThat(found).isEqualTo(distinct.stream().mapToInt(each::indexOf).toArray());
          // The board changes the array that it is given.
          Arrays.fill(found, 0);
        }
      }
    }
  }

  private static Catalog catalog(Random random) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, 8).boxed().toList());
    Collections.shuffle(numbers, random);
    Catalog catalog = new Catalog();
    for (int number : numbers.subList(random.nextInt(2), 8)) {
      catalog.add(Item.of("i" + number).availableFrom(random.nextInt(4) / 3));
    }
    return catalog;
  }
}
