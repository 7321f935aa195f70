package dev.setlist.engine.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NumberMapTest {
  @Property(tries = 200, seed = "1")
  void agreesWithAHashMap(
      @ForAll List<@IntRange(max = 200) Integer> offsets, @ForAll boolean beyondInts) {
    NumberMap<String> map = new NumberMap<>();
    Map<Long, String> expected = new HashMap<>();
    for (int offset : offsets) {
      long number = offset + (beyondInts ? Integer.MAX_VALUE - 100L : 0);
      assertThat(map.get(number)).isEqualTo(expected.get(number));
      boolean wasThere = expected.remove(number) != null;
      assertThat(map.remove(number)).isEqualTo(wasThere);
      if (!wasThere) {
        map.add(number, "v" + number);
        expected.put(number, "v" + number);
      }
    }
    assertThat(map.size()).isEqualTo(expected.size());
    assertThat(map).containsExactlyInAnyOrderElementsOf(expected.values());
  }
}
