package dev.setlist.scenario.track;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits cells that name several artists or genres. Some marks always split, such as a semicolon or
 * "feat.". Others may be part of a name, as in "Earth, Wind &amp; Fire", and split only next to a
 * name that the rest of the column shows to stand alone.
 */
public final class CreditSplitter {
  /** The marks that always split, and those that may. */
  public enum Kind {
    /** A comma with no space after it is how exports join names. */
    NAMES(
        "[;|]|\\s/\\s|(?<!\\d),(?=\\S)|,(?=[^\\s\\d])|[\\s(\\[]"
            + FEATURING
            + "|\\s(?:vs\\.?|versus)\\s",
        ",\\s(?!(?:jr|sr|ii|iii|inc|the)\\.?(?:$|,|\\s&))(?:&\\s|and\\s)?|\\s(?:&|and|with|x|\\+|und|et|e|y)\\s|/"),
    GENRES("[;|]|,(?!\\s(?:&|and)\\s)|\\s/\\s", "/|\\s(?:&|and|\\+)\\s");

    private final Pattern sure;
    private final Pattern doubtful;

    Kind(String sure, String doubtful) {
      this.sure = Pattern.compile(sure, Pattern.CASE_INSENSITIVE);
      this.doubtful = Pattern.compile(doubtful, Pattern.CASE_INSENSITIVE);
    }
  }

  private static final String FEATURING = "(?:(?:feat|ft)(?:\\.\\s?|\\s)|featuring\\s)";
  private static final Pattern GUEST =
      Pattern.compile(
          "(?i)(?:[(\\[]"
              + FEATURING
              + "([^)\\]]+)|\\s(?:feat\\.|ft\\.|featuring)\\s([^(\\[]+?)(?:$|\\s[-(\\[]))");
  private static final Pattern BACKING = Pattern.compile("(?:the|his|her|los|die|les) .*");

  /** A longer cell is left whole. */
  private static final int MAX_CHARS = 1_000;

  /** A name with so many tracks is a band's own, unless better evidence says otherwise. */
  private static final int TRACKS_OF_A_BAND = 3;

  private final Kind kind;
  private final Map<String, List<String>> given;

  /** By folded name: its first spelling, and how many tracks have it, between sure marks. */
  private final Map<String, String> spellings = new HashMap<>();

  private final Map<String, Integer> tracks = new HashMap<>();

  /** By folded part of a name: the different names that hold it. */
  private final Map<String, Set<String>> partners = new HashMap<>();

  private final Map<String, List<String>> splits = new LinkedHashMap<>();

  /**
   * @param cells the whole column, with a cell for each track
   * @param given the user's own answers, by cell or by name within a cell
   */
  public CreditSplitter(Kind kind, List<String> cells, Map<String, List<String>> given) {
    this.kind = kind;
    this.given = given;
    for (String cell : cells) {
      for (String name : surely(cell)) {
        spellings.putIfAbsent(TrackNames.fold(name), name);
        tracks.merge(TrackNames.fold(name), 1, Integer::sum);
      }
    }
    for (String name : tracks.keySet()) {
      String[] parts = name.length() > MAX_CHARS ? new String[0] : kind.doubtful.split(name, -1);
      for (int i = 0; i < parts.length; i++) {
        // "Sons" and "the Gang" follow many names.
        if (i == 0 || (parts[i].contains(" ") && !BACKING.matcher(parts[i]).matches())) {
          partners.computeIfAbsent(parts[i], part -> new HashSet<>()).add(name);
        }
      }
    }
  }

  /** The featured artists in a title such as "Rain (feat. Nova)", or an empty text. */
  public static String guestsIn(String title) {
    Matcher guests = GUEST.matcher(title.length() > MAX_CHARS ? "" : title);
    return guests.find()
        ? Objects.requireNonNullElse(guests.group(1), guests.group(2)).strip()
        : "";
  }

  /** The names in a cell. */
  public List<String> split(String cell) {
    return splits.computeIfAbsent(
        cell,
        whole ->
            surely(whole).stream().flatMap(name -> byEvidence(name).stream()).distinct().toList());
  }

  /** The cells so far that named several, in order. */
  public List<String> cellsSplit() {
    return splits.keySet().stream().filter(cell -> split(cell).size() > 1).toList();
  }

  /** The cells so far that might name several, and were left whole for lack of evidence. */
  public List<String> cellsInDoubt() {
    return splits.keySet().stream()
        .filter(
            cell ->
                split(cell).size() == 1
                    && !given.containsKey(cell)
                    && kind.doubtful.matcher(cell).find())
        .toList();
  }

  private List<String> surely(String cell) {
    if (given.containsKey(cell)) {
      return given.get(cell);
    }
    String[] parts = cell.length() > MAX_CHARS ? new String[] {cell} : kind.sure.split(cell, -1);
    List<String> names =
        Stream.of(parts)
            .map(part -> parts.length == 1 ? part : withoutStrayBracket(part.strip()))
            .filter(name -> !name.isEmpty())
            .toList();
    return names.isEmpty() && !cell.isEmpty() ? List.of(cell) : names;
  }

  private static String withoutStrayBracket(String name) {
    return name.matches("[^(\\[]*[)\\]]") ? name.substring(0, name.length() - 1).strip() : name;
  }

  /** Takes the longest known name at each place. What lies between two of those stays together. */
  private List<String> byEvidence(String name) {
    if (given.containsKey(name)
        || given.values().stream().anyMatch(names -> names.contains(name))) {
      return given.getOrDefault(name, List.of(name));
    }
    List<MatchResult> marks =
        name.length() > MAX_CHARS ? List.of() : kind.doubtful.matcher(name).results().toList();
    int[] starts =
        IntStream.concat(IntStream.of(0), marks.stream().mapToInt(MatchResult::end)).toArray();
    int[] ends =
        IntStream.concat(marks.stream().mapToInt(MatchResult::start), IntStream.of(name.length()))
            .toArray();
    List<String> known = new ArrayList<>();
    List<String> names = new ArrayList<>();
    int rest = 0;
    for (int first = 0; first < starts.length; first++) {
      for (int last = ends.length - (first == 0 ? 2 : 1); last >= first && first >= rest; last--) {
        String part = name.substring(starts[first], ends[last]).strip();
        if (isKnown(part)) {
          names.add(first > rest ? name.substring(starts[rest], ends[first - 1]).strip() : "");
          names.addAll(byEvidence(spellings.getOrDefault(TrackNames.fold(part), part)));
          known.add(part);
          rest = last + 1;
        }
      }
    }
    names.add(rest < starts.length ? name.substring(starts[rest]).strip() : "");
    names.removeIf(String::isEmpty);
    return names.size() > 1 && isEnough(name, known, names) ? names : List.of(name);
  }

  private boolean isKnown(String part) {
    String folded = TrackNames.fold(part);
    return !folded.isEmpty()
        && (tracks.containsKey(folded)
            || (kind == Kind.NAMES && partners.getOrDefault(folded, Set.of()).size() > 1));
  }

  /**
   * One known word is weak evidence: "Earth" may be a band, and "Alternative" a genre, by chance.
   */
  private boolean isEnough(String whole, List<String> known, List<String> names) {
    if (kind == Kind.GENRES) {
      return known.size() >= names.size();
    }
    return known.size() > 1
        || known.get(0).contains(" ")
        || tracks.getOrDefault(TrackNames.fold(whole), 0) < TRACKS_OF_A_BAND;
  }
}
