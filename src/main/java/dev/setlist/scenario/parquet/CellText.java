package dev.setlist.scenario.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.text.Lines;
import dev.setlist.spi.Phrases;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Writes Parquet's values as the cells that the same table has in CSV. */
final class CellText {
  private static final int MAX_DECIMAL_DIGITS = 100;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private CellText() {}

  /**
   * How to write the values of a column.
   *
   * @param arrow the zone or the unit of duration that only Arrow's schema states
   */
  static Function<Object, String> of(SchemaElement column, ArrowSchema.@Nullable TimeType arrow) {
    ZoneId zone = arrow == null ? null : arrow.zone();
    ChronoUnit durationUnit = arrow == null ? null : arrow.durationUnit();
    if (column.type == Type.INT96) {
      return value -> timestamp(int96((Binary) value), zone);
    }
    if (durationUnit != null && column.type == Type.INT64) {
      return clocks(durationUnit);
    }
    LogicalType type = column.logicalType;
    if (type == null || type.getSetField() == null) {
      return ofOlderType(column);
    }
    return switch (type.getSetField()) {
      case TIMESTAMP ->
          timestamps(
              unit(type.getTIMESTAMP().unit),
              !type.getTIMESTAMP().isAdjustedToUTC ? null : zone == null ? ZoneOffset.UTC : zone);
      case TIME -> clocks(unit(type.getTIME().unit));
      case DATE -> CellText::date;
      case DECIMAL -> decimals(type.getDECIMAL().scale);
      case INTEGER -> type.getINTEGER().isSigned ? CellText::plain : CellText::unsigned;
      case STRING -> CellText::string;
      case UUID -> CellText::uuid;
      case FLOAT16 -> value -> plain(half((Binary) value));
      default -> CellText::plain;
    };
  }

  /** Files from before logical types have only a converted type. */
  private static Function<Object, String> ofOlderType(SchemaElement column) {
    if (!column.isSetConverted_type()) {
      return CellText::plain;
    }
    return switch (column.converted_type) {
      case TIMESTAMP_MILLIS -> timestamps(ChronoUnit.MILLIS, ZoneOffset.UTC);
      case TIMESTAMP_MICROS -> timestamps(ChronoUnit.MICROS, ZoneOffset.UTC);
      case TIME_MILLIS -> clocks(ChronoUnit.MILLIS);
      case TIME_MICROS -> clocks(ChronoUnit.MICROS);
      case DATE -> CellText::date;
      case DECIMAL -> decimals(column.scale);
      case UINT_32, UINT_64 -> CellText::unsigned;
      case UTF8 -> CellText::string;
      default -> CellText::plain;
    };
  }

  /** Some writers do not mark their text as text. Other bytes, such as a hash, are given in hex. */
  private static String plain(Object value) {
    if (value instanceof Binary bytes) {
      String text = utf8(bytes);
      return text == null || text.indexOf(0) >= 0
          ? HexFormat.of().formatHex(bytes.getBytesUnsafe())
          : Lines.trim(text);
    }
    String text = value.toString();
    if (!(value instanceof Double || value instanceof Float)) {
      return text;
    }
    double size = Math.abs(((Number) value).doubleValue());
    // Java gives an exponent from 1e7 on, which would spoil ids and times that are held as floats.
    if (size >= 1e7 && size < 1e16) {
      BigDecimal exact = new BigDecimal(text);
      return exact.setScale(Math.max(1, exact.scale())).toPlainString();
    }
    return Double.isNaN(size) ? "" : text;
  }

  private static String string(Object value) {
    String text = utf8((Binary) value);
    if (text == null) {
      throw new Damage("a text is not UTF-8");
    }
    return Lines.trim(text);
  }

  private static @Nullable String utf8(Binary value) {
    byte[] bytes = value.getBytesUnsafe();
    String text = new String(bytes, UTF_8);
    return text.indexOf(0xfffd) < 0 || Arrays.equals(text.getBytes(UTF_8), bytes) ? text : null;
  }

  private static String unsigned(Object value) {
    return value instanceof Integer small
        ? Integer.toUnsignedString(small)
        : Long.toUnsignedString((Long) value);
  }

  private static String uuid(Object value) {
    ByteBuffer bytes = ByteBuffer.wrap(((Binary) value).getBytesUnsafe());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  private static float half(Binary value) {
    int bits = littleEndian(value).getShort();
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    float size =
        exponent == 0x1f
            ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
            : Math.scalb((float) (exponent == 0 ? 2 * fraction : 0x400 + fraction), exponent - 25);
    return bits < 0 ? -size : size;
  }

  private static Function<Object, String> decimals(int scale) {
    return value -> {
      Damage.unless(
          scale >= 0
              && scale <= MAX_DECIMAL_DIGITS
              && !(value instanceof Binary digits && digits.length() > MAX_DECIMAL_DIGITS),
          "a decimal has more than 100 digits");
      BigInteger unscaled =
          value instanceof Binary bytes
              ? new BigInteger(bytes.getBytesUnsafe())
              : BigInteger.valueOf(((Number) value).longValue());
      return new BigDecimal(unscaled, scale).toPlainString();
    };
  }

  private static String date(Object days) {
    return LocalDate.ofEpochDay((Integer) days).toString();
  }

  /** A time of day or a duration, as 00:03:20.5. */
  private static Function<Object, String> clocks(ChronoUnit unit) {
    return value -> {
      Duration signed = Duration.of(((Number) value).longValue(), unit);
      Duration time = signed.abs();
      String fraction =
          BigDecimal.valueOf(time.toNanosPart(), 9).stripTrailingZeros().toPlainString();
      return (signed.isNegative() ? "-" : "")
          + Phrases.format(
              "%02d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart())
          + fraction.substring(1);
    };
  }

  private static Function<Object, String> timestamps(ChronoUnit unit, @Nullable ZoneId zone) {
    return value -> timestamp(Instant.EPOCH.plus((Long) value, unit), zone);
  }

  private static String timestamp(Instant time, @Nullable ZoneId zone) {
    return zone == null
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
            LocalDateTime.ofInstant(time, ZoneOffset.UTC))
        : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
  }

  private static Instant int96(Binary value) {
    ByteBuffer bytes = littleEndian(value);
    long nanos = bytes.getLong();
    return Instant.EPOCH
        .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
        .plusNanos(nanos);
  }

  private static ByteBuffer littleEndian(Binary value) {
    return ByteBuffer.wrap(value.getBytesUnsafe()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ChronoUnit unit(TimeUnit unit) {
    return unit.isSetMILLIS()
        ? ChronoUnit.MILLIS
        : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }
}
