package dev.setlist.scenario.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, in any usual spelling.
 *
 * @param date the text around the time of day, which is empty if there is no date
 * @param micros from midnight, or -1 if there is no time of day
 */
record TimeText(String date, long micros, @Nullable ZoneOffset offset) {
  private static final int MAX_CHARS = 80;

  /** Each digit is the largest that may stand there. */
  private static final String PLAIN_ISO = "9999-99-99T29:59:59";

  private static final Map<String, Integer> ZONE_HOURS =
      Map.of(
          "EST", -5, "EDT", -4, "CST", -6, "CDT", -5, "MST", -7, "MDT", -6, "PST", -8, "PDT", -7,
          "CET", 1, "CEST", 2);
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:^|T|(?<=\\d{4}):|,?\\h+(?:at\\h+)?)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?![\\d:])"
              + "(?:\\h?([ap])\\.?m\\b\\.?)?\\h?(Z|UTC|GMT|[ECMP][SD]T|CES?T)?\\h?(?:([-+]\\d\\d?):?(\\d\\d)?)?(?:\\[.*\\]|\\h\\(.*\\))?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.年]\\h?(\\d\\d?)[-/.月]\\h?(\\d\\d?)[.日]?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])\\h?(\\d\\d?)\\2\\h?(\\d{4}|\\d\\d)");
  private static final Pattern WITH_MONTH_NAME =
      Pattern.compile(
          "(?:\\p{L}{3,9},?\\h)??(?:(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/\\h]?(\\p{L}{3,9})\\.?|(\\p{L}{3,9})\\.?\\h+(\\d\\d?)(?:st|nd|rd|th)?(?!\\d))"
              + ",?[-/\\h]*(\\d{4}|\\d\\d)");
  private static final Map<String, Integer> MONTHS = months();

  private static Map<String, Integer> months() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9));
    for (Month month : Month.values()) {
      String name = month.name().toLowerCase(Locale.ROOT);
      months.put(name, month.getValue());
      months.put(name.substring(0, 3), month.getValue());
    }
    return months;
  }

  /** Splits the text. {@link #day} says whether what is left is a date. */
  static TimeText split(String text) {
    TimeText iso = splitPlainIso(text);
    return iso != null ? iso : splitAny(text);
  }

  /**
   * Reads the most common spelling, 2026-03-01T18:20:00 with or without a Z, with no regular
   * expression.
   */
  private static @Nullable TimeText splitPlainIso(String text) {
    boolean utc = text.length() == PLAIN_ISO.length() + 1 && text.endsWith("Z");
    if (text.length() != PLAIN_ISO.length() && !utc) {
      return null;
    }
    for (int i = 0; i < PLAIN_ISO.length(); i++) {
      char wanted = PLAIN_ISO.charAt(i);
      char found = text.charAt(i);
      if (Character.isDigit(wanted)
          ? found < '0' || found > wanted
          : found != wanted && !(wanted == 'T' && found == ' ')) {
        return null;
      }
    }
    long hour = Integer.parseInt(text, 11, 13, 10);
    long seconds =
        (hour * 60 + Integer.parseInt(text, 14, 16, 10)) * 60 + Integer.parseInt(text, 17, 19, 10);
    return hour > 24
        ? null
        : new TimeText(text.substring(0, 10), seconds * 1_000_000, utc ? ZoneOffset.UTC : null);
  }

  private static TimeText splitAny(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (text.length() > MAX_CHARS || !clock.find()) {
      return new TimeText(text, -1, null);
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null && hour <= 12) {
      hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
    }
    int minute = Integer.parseInt(clock.group(2));
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    String fraction = clock.group(4);
    long micros = fraction == null ? 0 : Long.parseLong((fraction + "00000").substring(0, 6));
    if (hour > 24 || minute > 59 || second > 60) {
      return new TimeText(text, -1, null);
    }
    String rest = clock.end() == text.length() ? "" : " " + text.substring(clock.end()).strip();
    return new TimeText(
        (text.substring(0, clock.start()) + rest).strip(),
        ((hour * 60L + minute) * 60 + second) * 1_000_000 + micros,
        offset(clock));
  }

  private static @Nullable ZoneOffset offset(Matcher clock) {
    if (clock.group(7) != null) {
      int minutes =
          Math.abs(Integer.parseInt(clock.group(7))) * 60
              + (clock.group(8) == null ? 0 : Integer.parseInt(clock.group(8)));
      return ZoneOffset.ofTotalSeconds(
          Math.min(minutes, 18 * 60) * (clock.group(7).startsWith("-") ? -60 : 60));
    }
    return clock.group(6) == null
        ? null
        : ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(clock.group(6).toUpperCase(Locale.ROOT), 0));
  }

  static boolean looksLikeTime(String text) {
    if (text.length() < "1:00".length()
        || text.length() > MAX_CHARS
        || text.chars().noneMatch(Character::isDigit)) {
      return false;
    }
    TimeText time = split(text);
    return time.date.isEmpty() || time.day(true).isPresent() || time.day(false).isPresent();
  }

  /**
   * The date, or empty if there is none.
   *
   * @param dayFirst how to read a date such as 01/02/2024
   */
  Optional<LocalDate> day(boolean dayFirst) {
    Matcher parts = YEAR_FIRST.matcher(date);
    if (parts.matches()) {
      return day(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
    }
    parts = YEAR_LAST.matcher(date);
    if (parts.matches()) {
      int month = Integer.parseInt(parts.group(dayFirst ? 3 : 1));
      return day(parts.group(4), month, parts.group(dayFirst ? 1 : 3));
    }
    parts = WITH_MONTH_NAME.matcher(date);
    if (!parts.matches()) {
      return Optional.empty();
    }
    boolean nameLast = parts.group(1) != null;
    int month = MONTHS.getOrDefault(parts.group(nameLast ? 2 : 3).toLowerCase(Locale.ROOT), 0);
    return day(parts.group(5), month, parts.group(nameLast ? 1 : 4));
  }

  private static Optional<LocalDate> day(String year, int month, String day) {
    int number = Integer.parseInt(year);
    int century = year.length() > 2 ? 0 : number < 70 ? 2000 : 1900;
    try {
      return Optional.of(LocalDate.of(century + number, month, Integer.parseInt(day)));
    } catch (DateTimeException noSuchDay) {
      return Optional.empty();
    }
  }
}
