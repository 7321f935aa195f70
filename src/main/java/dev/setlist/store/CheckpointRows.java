package dev.setlist.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a packed checkpoint into journal rows with consecutive numbers, and joins them again.
 * Every run waits while a commit is written, so a large checkpoint is stored one row at a time.
 *
 * <p>The first row starts as gzip does, and each later row starts with a zero byte. The first row
 * is stored last, so a checkpoint that has it is whole.
 */
final class CheckpointRows {
  static final int ROW_BYTES = 1 << 19;

  /** The row numbers to reserve for a checkpoint whose size is not yet known. */
  static final int MAX_ROWS = 1 << 20;

  private static final byte CONTINUES = 0;

  private CheckpointRows() {}

  static int count(byte[] packed, int rowBytes) {
    return (packed.length - 1) / rowBytes + 1;
  }

  /** The body of the row at this index. */
  static byte[] body(byte[] packed, int rowBytes, int index) {
    int start = index * rowBytes;
    int length = Math.min(rowBytes, packed.length - start);
    return index == 0
        ? Arrays.copyOf(packed, length)
        : ByteBuffer.allocate(1 + length).put(CONTINUES).put(packed, start, length).array();
  }

  /** The index of the first row of the latest checkpoint, or 0 if there is no checkpoint. */
  static int latest(List<Store.Row> rows) {
    return IntStream.range(0, rows.size())
        .filter(i -> Codec.isPacked(rows.get(i).body()))
        .max()
        .orElse(0);
  }

  /**
   * The bodies to replay: the latest checkpoint in one piece, if there is one, and the entries
   * after it.
   */
  static List<byte[]> toReplay(List<Store.Row> all) {
    List<Store.Row> rows = all.subList(latest(all), all.size());
    List<byte[]> bodies = new ArrayList<>();
    int end = 0;
    if (!rows.isEmpty() && Codec.isPacked(rows.get(0).body())) {
      do {
        end++;
      } while (end < rows.size()
          && continues(rows.get(end))
          && rows.get(end).number() == rows.get(0).number() + end);
      bodies.add(join(rows.subList(0, end)));
    }
    // Any other row that continues a checkpoint is left from one that was never completed.
    rows.stream()
        .skip(end)
        .filter(row -> !continues(row))
        .map(Store.Row::body)
        .forEach(bodies::add);
    return bodies;
  }

  private static boolean continues(Store.Row row) {
    return row.body().length > 0 && row.body()[0] == CONTINUES;
  }

  private static byte[] join(List<Store.Row> rows) {
    if (rows.size() == 1) {
      return rows.get(0).body();
    }
    ByteBuffer whole =
        ByteBuffer.allocate(1 + rows.stream().mapToInt(row -> row.body().length - 1).sum());
    whole.put(rows.get(0).body());
    rows.stream().skip(1).forEach(row -> whole.put(row.body(), 1, row.body().length - 1));
    return whole.array();
  }
}
