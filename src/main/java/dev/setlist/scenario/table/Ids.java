package dev.setlist.scenario.table;

import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Numbers the ids of a table as they are read, and settles their final spelling. An id changes only
 * where it must: when a title has two artists, or two spellings differ only in their kind of space.
 */
final class Ids {
  private static final Pattern ODD_SPACE = Pattern.compile("[\\p{Zs}&&[^ ]]");
  private static final Pattern INVISIBLE = Pattern.compile("[\\u200b\\ufeff\\u00ad]");

  /** Joins a title and its artist. Text files do not hold it. */
  private static final char JOINT = '\0';

  private final Object2IntMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final String noun;
  private final int max;

  Ids(String noun, int max) {
    this.noun = noun;
    this.max = max;
  }

  int size() {
    return keys.size();
  }

  int number(String id, String artist) {
    String key = artist.isEmpty() ? id : id + JOINT + artist;
    int number = numbers.getOrDefault(key, -1);
    if (number < 0) {
      Limits.check("the number of " + noun, keys.size() + 1L, 0, max);
      number = keys.size();
      numbers.put(key, number);
      keys.add(key);
    }
    return number;
  }

  /** The id with plain spaces, and without invisible characters. */
  static String plain(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) >= 0xa0) {
        return INVISIBLE.matcher(ODD_SPACE.matcher(id).replaceAll(" ")).replaceAll("");
      }
    }
    return id;
  }

  /** For the ids that have several spellings among these, the one that they get. It notes this. */
  static Map<String, String> sharedSpellings(Layout layout, String noun, Collection<String> ids) {
    Map<String, Set<String>> spellings = new HashMap<>();
    for (String id : ids) {
      String plain = plain(id);
      if (!plain.equals(id)) {
        spellings.computeIfAbsent(plain, key -> new HashSet<>()).add(id);
      }
    }
    Map<String, String> shared = new HashMap<>();
    if (!spellings.isEmpty()) {
      ids.stream()
          .filter(spellings::containsKey)
          .forEach(id -> spellings.computeIfAbsent(id, key -> new HashSet<>()).add(id));
      spellings.forEach(
          (plain, all) ->
              all.stream()
                  .filter(id -> all.size() > 1 && !id.equals(plain))
                  .forEach(id -> shared.put(id, plain)));
    }
    if (!shared.isEmpty()) {
      layout.doubt(
          "%s that differ only in their kind of space, such as %s, were taken as one"
              .formatted(noun, Spelling.quote(Collections.min(shared.values()))));
    }
    return shared;
  }

  /** The final id of each number. Several numbers may have one id. */
  String[] finish(InteractionTable table) {
    if (table.input().isFirstRelease()) {
      return keys.toArray(String[]::new);
    }
    Layout layout = table.table().layout();
    String[] ids = keys.stream().map(Ids::title).toArray(String[]::new);
    Map<String, String> shared = sharedSpellings(layout, noun, Arrays.asList(ids));
    Arrays.setAll(ids, number -> shared.getOrDefault(ids[number], ids[number]));
    noteCases(layout, noun, Arrays.asList(ids));
    Map<String, String> firstArtist = new HashMap<>();
    Set<String> ambiguous = new TreeSet<>();
    for (int number = 0; number < ids.length; number++) {
      String artist = artist(number);
      String other = artist.isEmpty() ? null : firstArtist.putIfAbsent(ids[number], artist);
      if (other != null && !other.equals(artist)) {
        ambiguous.add(ids[number]);
      }
    }
    boolean always =
        layout.options().get(InteractionTable.WITH_ARTIST.name()).or(false, Node::flag);
    Arrays.setAll(
        ids,
        number ->
            (always || ambiguous.contains(ids[number])) && !artist(number).isEmpty()
                ? artist(number) + " - " + ids[number]
                : ids[number]);
    if (!ambiguous.isEmpty() && !always) {
      layout.doubt(
          Phrases.format(
              "titles with several artists (%,d, such as %s) have the id \"artist - title\"; to"
                  + " merge them, set %s to none",
              ambiguous.size(),
              Spelling.quote(ambiguous.iterator().next()),
              table.roles().artist().option().path()));
    }
    return ids;
  }

  /** Such ids stay apart, because some systems tell ids apart by case. */
  static void noteCases(Layout layout, String noun, Collection<String> ids) {
    Map<String, String> capitalised = new HashMap<>();
    ids.stream()
        .filter(id -> !id.equals(id.toLowerCase(Locale.ROOT)))
        .forEach(id -> capitalised.putIfAbsent(id.toLowerCase(Locale.ROOT), id));
    for (String id : capitalised.isEmpty() ? List.<String>of() : ids) {
      String other = capitalised.getOrDefault(id.toLowerCase(Locale.ROOT), id);
      if (!other.equals(id)) {
        layout.doubt(
            "%s that differ only in case, such as %s and %s, were kept apart"
                .formatted(noun, Spelling.quote(id), Spelling.quote(other)));
        return;
      }
    }
  }

  private static String title(String key) {
    int joint = key.indexOf(JOINT);
    return joint < 0 ? key : key.substring(0, joint);
  }

  private String artist(int number) {
    String key = keys.get(number);
    int joint = key.indexOf(JOINT);
    return joint < 0 ? "" : plain(key.substring(joint + 1));
  }
}
