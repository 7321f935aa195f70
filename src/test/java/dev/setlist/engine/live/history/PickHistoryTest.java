package dev.setlist.engine.live.history;

import static dev.setlist.engine.live.Fixtures.abc;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.model.Catalog;
import dev.setlist.model.Pick;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PickHistoryTest {
  private final Catalog catalog = abc().build().catalog();

  /** Every third step has no item, nor has any step from 4,000 to 9,000. */
  private Pick pickAt(long step) {
    boolean empty = step % 3 == 0 || (step >= 4000 && step < 9000);
    return empty
        ? new Pick(step, null, 0, 0)
        : new Pick(step, catalog.get((int) (step % 3)), (double) step / 2, (int) step);
  }

  private List<Pick> picks(long from, long end) {
    return LongStream.range(from, end).mapToObj(this::pickAt).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4096, 8192, 13_000})
  void aRestoredHistoryContinuesLikeAPlainList(int steps) {
    PickHistory history = new PickHistory(100_000, catalog);
    picks(0, steps).forEach(pick -> history.add(pick, PickDetail.NONE));
    PickHistory restored = new PickHistory(100_000, catalog);
    restored.restore(history.save());
    picks(steps, steps + 10).forEach(pick -> restored.add(pick, PickDetail.NONE));
    assertThat(history.before(Long.MAX_VALUE)).isEqualTo(picks(0, steps));
    assertThat(restored.before(steps + 9)).isEqualTo(picks(0, steps + 9));
  }

  @Test
  void keepsAtLeastItsLatestStepsAndEarlierListsStayValid() {
    PickHistory history = new PickHistory(100, catalog);
    picks(0, 50).forEach(pick -> history.add(pick, PickDetail.NONE));
    List<Pick> early = history.before(50);
    picks(50, 12_300).forEach(pick -> history.add(pick, PickDetail.NONE));
    assertThat(history.from()).isEqualTo(8192);
    assertThat(history.before(12_300)).isEqualTo(picks(8192, 12_300));
    assertThat(early).isEqualTo(picks(0, 50));
  }

  @Test
  void stepsWithoutItemsTakeNoMemory() {
    PickHistory history = new PickHistory(100_000, catalog);
    LongStream.range(0, 10_000)
        .forEach(step -> history.add(new Pick(step, null, 0, 0), PickDetail.NONE));
    assertThat(history.bytes()).isZero();
  }
}
