package dev.setlist.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CheckpointRowsTest {
  private static final byte[] ENTRIES = "[]".getBytes(UTF_8);
  private static final byte[] OLD = Codec.pack(List.of("an earlier checkpoint"));
  private static final byte[] NEW = Codec.pack(List.of("the checkpoint that is being written"));

  private static List<Store.Row> rows(long first, byte[] packed, int rowBytes) {
    return IntStream.range(0, CheckpointRows.count(packed, rowBytes))
        .mapToObj(i -> new Store.Row(first + i, CheckpointRows.body(packed, rowBytes, i)))
        .toList();
  }

  @Test
  void theStoredFormIsFixed() {
    assertThat(rows(7, new byte[] {31, 1, 2, 3, 4}, 2))
        .extracting(Store.Row::body)
        .containsExactly(new byte[] {31, 1}, new byte[] {0, 2, 3}, new byte[] {0, 4});
  }

  @Test
  void aCheckpointCountsOnlyOnceItsFirstRowIsStored() {
    for (int rowBytes = 1; rowBytes <= NEW.length + 1; rowBytes++) {
      List<Store.Row> next = rows(1000, NEW, rowBytes);
      for (int missing = 0; missing <= next.size(); missing++) {
        List<Store.Row> stored = new ArrayList<>(rows(1, OLD, rowBytes));
        stored.add(new Store.Row(999, ENTRIES));
        stored.addAll(next.subList(missing, next.size()));
        stored.add(new Store.Row(2000, ENTRIES));
        assertThat(CheckpointRows.toReplay(stored))
            .as("rows of %d bytes, %d missing", rowBytes, missing)
            .containsExactlyElementsOf(
                missing == 0 ? List.of(NEW, ENTRIES) : List.of(OLD, ENTRIES, ENTRIES));
      }
    }
  }

  @Test
  void rowsOfAnIncompleteCheckpointAreNotJoinedToTheOneBefore() {
    List<Store.Row> stored = new ArrayList<>(rows(1, OLD, 8));
    rows(1 + stored.size(), NEW, 8).stream().skip(1).forEach(stored::add);
    assertThat(CheckpointRows.toReplay(stored)).containsExactly(OLD);
  }
}
