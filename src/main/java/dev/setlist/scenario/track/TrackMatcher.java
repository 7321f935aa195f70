package dev.setlist.scenario.track;

import dev.setlist.model.Item;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the item that an entry of a playlist or an audience means, and counts the entries that it
 * could not place. Not thread-safe.
 */
public final class TrackMatcher {
  private static final int MAX_NAMED = 5;

  /** A name that this many items share is not worth narrowing down. */
  private static final int MAX_ALIKE = 50;

  /** The ways in which an item can be named. */
  private enum Key {
    /** Its id or its file. */
    ID,
    /** Its label, and "Artist - Title". */
    NAME,
    TITLE,
    TITLE_WITHOUT_ARTIST,
    FOLDER_AND_FILE,
    FILE_NAME,
    FILE_WITHOUT_FOLDER
  }

  private record Lookup(Key key, String text) {}

  private final Map<String, Item> byId = new HashMap<>();
  private final Map<String, List<Item>> laterVersions;
  private final List<Item> items;
  private final @Nullable StepClock clock;

  /** Built at the first entry that is not an id. */
  private final Map<Lookup, List<Item>> byName = new HashMap<>();

  private final Misses unknown = new Misses();
  private final Misses ambiguous = new Misses();
  private long entries;
  private long matchedByName;

  /**
   * @param clock lets an entry's length tell items of one name apart
   */
  public TrackMatcher(List<Item> items, @Nullable StepClock clock) {
    this.clock = clock;
    this.items = items;
    items.forEach(item -> byId.put(item.id(), item));
    laterVersions =
        items.stream()
            .filter(item -> Versions.isLater(item) && byId.containsKey(item.label()))
            .collect(Collectors.groupingBy(Item::label));
  }

  /** Returns the entry's item, and counts the entry. */
  public Optional<Item> match(Track entry) {
    entries++;
    Item exact = exact(entry);
    if (exact != null) {
      return Optional.of(exact);
    }
    List<Item> found = search(entry);
    if (found.size() == 1) {
      matchedByName++;
      return Optional.of(found.get(0));
    }
    (found.isEmpty() ? unknown : ambiguous).add(entry);
    return Optional.empty();
  }

  /** Returns the entry's item, without counting the entry. */
  public Optional<Item> find(Track entry) {
    Item exact = exact(entry);
    List<Item> found = exact != null ? List.of(exact) : search(entry);
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The item with the entry's id, or the version of its song that has the entry's length. */
  private @Nullable Item exact(Track entry) {
    Item first = byId.get(entry.key());
    if (first == null || !entry.isOnlyNamed() || entry.seconds() == 0) {
      return first;
    }
    Item version = byId.get(Versions.idOf(entry));
    return version != null
        ? version
        : laterVersions.getOrDefault(first.id(), List.of()).stream()
            .filter(item -> lasts(item, entry.seconds()))
            .findFirst()
            .orElse(first);
  }

  public boolean hasVersions() {
    return !laterVersions.isEmpty();
  }

  /** Returns the item of the first lookup that finds just one, or else any items that tie. */
  private List<Item> search(Track entry) {
    if (byName.isEmpty()) {
      items.forEach(this::index);
    }
    List<Item> tied = List.of();
    for (Lookup lookup : lookups(entry)) {
      List<Item> found = byName.getOrDefault(lookup, List.of());
      if (found.size() == 1) {
        return found;
      }
      tied = tied.isEmpty() ? found : tied;
    }
    List<Item> ofLength = tied.stream().filter(item -> lasts(item, entry.seconds())).toList();
    if (ofLength.size() == 1 && tied.size() < MAX_ALIKE) {
      return ofLength;
    }
    // Where nothing tells a song's versions apart, the first is meant.
    List<Item> firsts =
        tied.stream()
            .filter(item -> !laterVersions.getOrDefault(item.label(), List.of()).contains(item))
            .toList();
    return firsts.size() == 1 ? firsts : tied;
  }

  /** Players round lengths to whole seconds, and items have them rounded up to steps. */
  private boolean lasts(Item item, double seconds) {
    return clock != null
        && seconds > 0
        && seconds > clock.seconds(item.duration() - 1L) - 1
        && seconds < clock.seconds(item.duration()) + 1;
  }

  /** The surest first. */
  private static List<Lookup> lookups(Track entry) {
    String id = TrackNames.fold(entry.id());
    String file = entry.file().isEmpty() ? id : TrackNames.fold(entry.file());
    String title = TrackNames.fold(entry.title());
    List<Lookup> lookups =
        new ArrayList<>(
            List.of(
                new Lookup(Key.ID, id),
                new Lookup(Key.ID, file),
                new Lookup(Key.NAME, TrackNames.fold(entry.label()))));
    if (TrackNames.isFile(file)) {
      // Many albums have a "01 Intro.mp3", so the folders must agree if both sides have one.
      lookups.add(new Lookup(Key.FOLDER_AND_FILE, TrackNames.tail(file, 2)));
      lookups.add(
          new Lookup(
              file.contains("/") ? Key.FILE_WITHOUT_FOLDER : Key.FILE_NAME,
              TrackNames.tail(file, 1)));
    }
    lookups.add(new Lookup(entry.artist().isEmpty() ? Key.TITLE : Key.TITLE_WITHOUT_ARTIST, title));
    if (title.isEmpty()) {
      String name = TrackNames.isFile(file) ? TrackNames.stem(file) : file;
      lookups.add(new Lookup(Key.NAME, name));
      lookups.add(new Lookup(Key.TITLE, name));
      int dash = name.indexOf(Track.BETWEEN_ARTIST_AND_TITLE);
      String afterArtist =
          dash < 0 ? "" : name.substring(dash + Track.BETWEEN_ARTIST_AND_TITLE.length());
      lookups.add(new Lookup(Key.TITLE_WITHOUT_ARTIST, afterArtist));
      // A table's item column may hold ids, which are then joined to their artists like titles.
      lookups.add(new Lookup(Key.ID, afterArtist.matches("\\d*") ? "" : afterArtist));
    }
    return lookups;
  }

  private void index(Item item) {
    String id = TrackNames.fold(item.id());
    String label = TrackNames.fold(item.label());
    String artist = TrackNames.fold(Track.of(item).artist());
    String file = TrackNames.fold(item.groups().getOrDefault(Track.FILE, item.id()));
    String prefix = artist + Track.BETWEEN_ARTIST_AND_TITLE;
    String title =
        !artist.isEmpty() && label.startsWith(prefix) ? label.substring(prefix.length()) : label;
    put(Key.ID, id, item);
    put(Key.ID, file, item);
    put(Key.NAME, artist.isEmpty() ? label : prefix + title, item);
    put(Key.TITLE, title, item);
    if (id.contains(Track.BETWEEN_ARTIST_AND_TITLE)) {
      put(Key.NAME, id, item);
    }
    if (artist.isEmpty()) {
      put(Key.TITLE_WITHOUT_ARTIST, title, item);
    }
    if (TrackNames.isFile(file)) {
      put(
          file.contains("/") ? Key.FOLDER_AND_FILE : Key.FILE_WITHOUT_FOLDER,
          TrackNames.tail(file, 2),
          item);
      put(Key.FILE_NAME, TrackNames.tail(file, 1), item);
    }
  }

  private void put(Key key, String text, Item item) {
    if (!text.isEmpty()) {
      List<Item> alike =
          byName.computeIfAbsent(new Lookup(key, text), lookup -> new ArrayList<>(1));
      if (alike.size() < MAX_ALIKE && !alike.contains(item)) {
        alike.add(item);
      }
    }
  }

  public long matched() {
    return entries - missed();
  }

  public long missed() {
    return unknown.count + ambiguous.count;
  }

  /** Such as {@code 7 of 9 entries match an item (3 by name or file); 2 match none: "x", "y"}. */
  public String describe(String what, String target) {
    return Phrases.format("%,d of %,d %s match %s", matched(), entries, what, target)
        + (matchedByName == 0 ? "" : Phrases.format(" (%,d by name or file)", matchedByName))
        + unknown.describe("none")
        + ambiguous.describe("several");
  }

  /** Counts entries, and keeps the names of the first few. */
  private static final class Misses {
    private final Map<String, Long> firstLines = new LinkedHashMap<>();
    private long count;
    private boolean hasMore;

    void add(Track entry) {
      count++;
      String name = entry.label().isEmpty() ? entry.key() : entry.label();
      if (firstLines.size() < MAX_NAMED) {
        firstLines.putIfAbsent(name, entry.line());
      }
      hasMore |= !firstLines.containsKey(name);
    }

    String describe(String matches) {
      return count == 0
          ? ""
          : Phrases.format("; %,d %s %s: ", count, count == 1 ? "matches" : "match", matches)
              + firstLines.entrySet().stream()
                  .map(
                      miss ->
                          Spelling.quote(miss.getKey())
                              + (miss.getValue() > 0 ? " (line " + miss.getValue() + ")" : ""))
                  .collect(Collectors.joining(", "))
              + (hasMore ? " and others" : "");
    }
  }
}
