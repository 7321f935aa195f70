package dev.setlist.scenario.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The schema that pandas, Polars and Arrow add to the footer, as a FlatBuffers message. Parquet's
 * own types have no time zones, and store a duration as a bare number.
 */
final class ArrowSchema {
  private static final int TIMESTAMP = 10;
  private static final int DURATION = 18;
  private static final int MAX_TEXT_BYTES = 4096;
  private static final int MAX_FIELDS = 16_384;
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  /** A timestamp's zone, or a duration's unit. */
  record TimeType(@Nullable ZoneId zone, @Nullable ChronoUnit durationUnit) {}

  private final ByteBuffer bytes;

  private ArrowSchema(byte[] message) {
    bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The top-level columns that have a zone or are durations, by name. */
  static Map<String, TimeType> times(String base64) {
    return base64.isEmpty()
        ? Map.of()
        : new ArrowSchema(Base64.getDecoder().decode(base64)).times();
  }

  private Map<String, TimeType> times() {
    // The message follows its length, and since Arrow 0.15 a marker before that.
    int message = follow(bytes.getInt(0) == -1 ? 8 : 4);
    int schema = follow(slot(message, 2));
    int fields = follow(slot(schema, 1));
    Map<String, TimeType> times = new HashMap<>();
    for (int i = 0; i < Math.min(bytes.getInt(fields), MAX_FIELDS); i++) {
      int field = follow(fields + 4 + 4 * i);
      int kind = bytes.get(slot(field, 2));
      if (kind == TIMESTAMP) {
        String zone = text(slot(follow(slot(field, 3)), 1));
        times.put(text(slot(field, 0)), new TimeType(zone.isEmpty() ? null : zone(zone), null));
      } else if (kind == DURATION) {
        int unit = slot(follow(slot(field, 3)), 0);
        times.put(
            text(slot(field, 0)),
            new TimeType(null, unit < 0 ? ChronoUnit.MILLIS : UNITS.get(bytes.getShort(unit))));
      }
    }
    return times;
  }

  /** The stored instants are right in any zone, so an unknown zone is no fault. */
  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException unknown) {
      return ZoneOffset.UTC;
    }
  }

  /** Where a table keeps its field of this number, or -1 if the field has its default. */
  private int slot(int table, int number) {
    int offsets = table - bytes.getInt(table);
    int entry = 4 + 2 * number;
    int offset = entry < bytes.getShort(offsets) ? bytes.getShort(offsets + entry) : 0;
    return offset == 0 ? -1 : table + offset;
  }

  private int follow(int pointer) {
    return pointer + bytes.getInt(pointer);
  }

  private String text(int slot) {
    if (slot < 0) {
      return "";
    }
    int start = follow(slot);
    return new String(
        bytes.array(), start + 4, Math.min(bytes.getInt(start), MAX_TEXT_BYTES), UTF_8);
  }
}
