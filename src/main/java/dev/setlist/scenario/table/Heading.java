package dev.setlist.scenario.table;

import static java.util.Objects.requireNonNull;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.TextFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column's heading says that the column holds.
 *
 * @param rank from {@code headings.txt}; 1 is weak evidence
 * @param exact true if the whole heading is a known word, and false if only a part is
 * @param isId whether it ends in a word such as "id" or "key"
 * @param plural whether it is a known word with an s added
 */
record Heading(
    String text, Meaning meaning, int rank, boolean exact, boolean isId, boolean plural) {
  /** The meanings in {@code headings.txt}. */
  enum Meaning {
    USER,
    ITEM,
    ARTIST,
    ALBUM,
    AUTHOR,
    COUNT,
    TIME,
    END,
    DURATION,
    ROW_NUMBER,
    ITEM_DETAIL,
    DETAIL,
    UNKNOWN
  }

  static final Heading NONE = new Heading("", Meaning.UNKNOWN, 0, false, false, false);

  private static final int MAX_CHARS = 100;
  private static final Pattern IGNORED =
      Pattern.compile("\\p{M}|\\([^)]*\\)|\\[[^\\]]*\\]|:(token|float)(_seq)?$");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?<=.)(?:(ids?|key|uuid|guid|mbid|hash|sha1?|idx|index|uri|code|编号)|names?|no|nr|number|nummer|名)$");
  private static final Pattern TIME_UNIT =
      Pattern.compile("ms|s|sec|utc|gmt|local|millis|unix|at|on");
  private static final Pattern NOT_THE_EVENT =
      Pattern.compile("(last)?(update|modif|delet|release|publish|birth|regist|signup|expir)");
  private static final Pattern OF_THE_RECORD =
      Pattern.compile(
          "(?i).*(insert|import|ingest|added|load|sync|export|fetch|scrape|receiv|offline).*");
  private static final Set<String> OTHER_THINGS = new HashSet<>();
  private static final Map<String, Heading> WORDS = load();

  private static Map<String, Heading> load() {
    Map<String, Heading> words = new HashMap<>();
    for (String line : TextFile.resource("/dev/setlist/headings.txt").lines().toList()) {
      String[] parts = line.split(" ", -1);
      for (int i = 2; i < parts.length && !line.startsWith("#"); i++) {
        Meaning meaning = Meaning.valueOf(parts[0]);
        Heading word =
            new Heading(parts[i], meaning, Integer.parseInt(parts[1]), true, false, false);
        if (word.is(Meaning.DETAIL, Meaning.ITEM_DETAIL, Meaning.UNKNOWN)) {
          OTHER_THINGS.add(parts[i]);
        }
        if (!word.is(Meaning.UNKNOWN)) {
          words.put(String.join("", words(parts[i])), word);
        }
      }
    }
    return words;
  }

  static Heading of(String text) {
    if (text.isEmpty() || text.equals("#")) {
      return new Heading(text, Meaning.ROW_NUMBER, 1, false, false, false);
    }
    List<String> words = text.length() > MAX_CHARS ? List.of() : words(text);
    String plain = String.join("", words);
    Matcher suffix = SUFFIX.matcher(plain);
    boolean hasSuffix = suffix.find();
    boolean idFirst =
        plain.startsWith("id") && (words.get(0).equals("id") || find(plain.substring(2)) != null);
    boolean isId = (hasSuffix && suffix.group(1) != null) || idFirst;
    Heading whole = find(plain);
    if (whole == null && (hasSuffix || idFirst)) {
      whole = find(hasSuffix ? plain.substring(0, suffix.start()) : plain.substring(2));
    }
    Heading found = whole != null ? whole : fromParts(words, plain);
    return misleads(found, isId, plain)
        ? new Heading(text, Meaning.DETAIL, 1, false, isId, false)
        : new Heading(text, found.meaning, found.rank, whole != null, isId, found.plural);
  }

  /** A rating_id is no rating, and a track_number no track. */
  private static boolean misleads(Heading found, boolean isId, String plain) {
    return (isId && found.isQuantity() && !plain.endsWith("index"))
        || plain.matches("(track|episode|page)(no|nr|number)");
  }

  private static List<String> words(String text) {
    String bare = IGNORED.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll("");
    return BETWEEN_WORDS
        .splitAsStream(bare)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static @Nullable Heading find(String word) {
    Heading known = WORDS.get(word);
    Heading singular =
        known == null && word.length() > 3 && word.endsWith("s")
            ? WORDS.get(word.substring(0, word.length() - 1))
            : null;
    return singular == null
        ? known
        : new Heading(word, singular.meaning, singular.rank, true, false, true);
  }

  /** The last word decides, as in click_article_id. A quantity may come first, as in num_plays. */
  private static Heading fromParts(List<String> all, String plain) {
    List<String> words = new ArrayList<>(all);
    while (words.size() > 1
        && SUFFIX.matcher("x" + words.get(words.size() - 1)).replaceFirst("").equals("x")) {
      words.remove(words.size() - 1);
    }
    Heading time = timeFromParts(words, plain);
    if (time != null || words.isEmpty()) {
      return Objects.requireNonNullElse(time, NONE);
    }
    Heading last = findEnding(words);
    if (words.size() > 1 && words.get(0).matches("n|num|nb|number|total|times")) {
      return requireNonNull(WORDS.get("qty"));
    }
    Heading first = find(words.get(0));
    // A streamer_username names the streamer.
    if (first != null && first.namesItem() && plain.matches(".+(username|login)")) {
      return first;
    }
    if (last != null && last.meaning != Meaning.ROW_NUMBER && !last.isWeak(Meaning.COUNT)) {
      return last;
    }
    return fromFirstWord(first, last, all.get(all.size() - 1).equals("id"));
  }

  /** A user_pseudo_id is a user's, whatever the word between. */
  private static Heading fromFirstWord(
      @Nullable Heading first, @Nullable Heading last, boolean isId) {
    if (first != null && (first.isQuantity() || (first.namesUser() && last == null && isId))) {
      return first;
    }
    return last != null && last.isWeak(Meaning.COUNT) && last.text.length() > 1 ? last : NONE;
  }

  /** The last two words as one, or the last word, with or without an ending such as "id". */
  private static @Nullable Heading findEnding(List<String> words) {
    String last = words.get(words.size() - 1);
    Heading bare = find(SUFFIX.matcher(last).replaceFirst(""));
    return Stream.of(
            words.size() > 2 ? find(words.get(words.size() - 2) + last) : null,
            find(last),
            bare != null && bare.namesUserOrItem() ? bare : null)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable Heading timeFromParts(List<String> all, String plain) {
    boolean hasUnit = all.size() > 1 && TIME_UNIT.matcher(all.get(all.size() - 1)).matches();
    List<String> words = hasUnit ? all.subList(0, all.size() - 1) : all;
    Heading stem = WORDS.get(String.join("", words));
    if (stem != null && stem.meaning == Meaning.DURATION) {
      return stem;
    }
    if (words.contains("duration")) {
      // A video_duration is the item's length, and not how long it was watched.
      Heading owner = words.size() == 2 ? find(words.get(0)) : null;
      return WORDS.get(owner != null && owner.namesItem() ? "length" : "duration");
    }
    if (!saysTime(all, plain, hasUnit)) {
      return hasUnit && stem != null && stem.isQuantity() ? stem : null;
    }

    if (NOT_THE_EVENT.matcher(plain).lookingAt()) {
      return WORDS.get("birthday");
    }
    return WORDS.get(saysEnd(words, plain) ? "end" : plain.endsWith("date") ? "date" : "time");
  }

  private static boolean saysTime(List<String> words, String plain, boolean hasUnit) {
    return plain.matches(".*(time|timestamp|date)(ms|utc)?")
        || (hasUnit && words.get(words.size() - 1).matches("at|on|utc"))
        || words.contains("ts");
  }

  private static boolean saysEnd(List<String> words, String plain) {
    return plain.matches("(end|stop).*")
        || words.stream()
            .map(WORDS::get)
            .anyMatch(word -> word != null && word.meaning == Meaning.END);
  }

  /** Whether the row is a header with a user and an item. */
  static boolean namesUserAndItem(Row row) {
    List<Heading> headings = row.cells().stream().map(Heading::of).toList();
    return headings.stream().anyMatch(Heading::namesUser)
        && headings.stream().anyMatch(Heading::namesItem);
  }

  /** Whether a word in it names something that is no id, as in "Tag 1" and "Record Label". */
  boolean namesOtherThing() {
    return !isId
        && text.length() <= MAX_CHARS
        && words(text).stream()
            .anyMatch(
                word ->
                    OTHER_THINGS.contains(word.replaceFirst("s?\\d*$", ""))
                        || OTHER_THINGS.contains(word));
  }

  /** Whether it names when the row was recorded, as inserted_at does, and not when it happened. */
  boolean timesTheRecord() {
    return text.length() <= MAX_CHARS && OF_THE_RECORD.matcher(text).matches();
  }

  /** Whether it surely names one person, and not an address, a program or a number of people. */
  boolean namesPerson() {
    return meaning == Meaning.USER && rank == 4 && !plural && (exact || isId);
  }

  boolean namesUser() {
    return meaning == Meaning.USER && rank > 1;
  }

  boolean namesItem() {
    return is(Meaning.ITEM, Meaning.ARTIST, Meaning.ALBUM) && rank > 1;
  }

  boolean namesUserOrItem() {
    return namesUser() || namesItem();
  }

  /** Whether it says something about an item, other than which one it is. */
  boolean describesItem() {
    return is(Meaning.ARTIST, Meaning.ALBUM, Meaning.AUTHOR, Meaning.ITEM_DETAIL);
  }

  boolean is(Meaning... meanings) {
    return Arrays.asList(meanings).contains(meaning);
  }

  boolean isWeak(Meaning wanted) {
    return meaning == wanted && rank == 1;
  }

  private boolean isQuantity() {
    return is(Meaning.COUNT, Meaning.TIME, Meaning.END, Meaning.DURATION);
  }

  /** Orders the headings of one meaning: the best has the highest score. */
  int score(String role) {
    boolean isRole = ColumnRole.normalise(text).replaceFirst("(id|name)$", "").equals(role);
    return 8 * rank + (exact ? 4 : 0) + (isRole ? 2 : 0) + (isId ? 1 : 0);
  }
}
