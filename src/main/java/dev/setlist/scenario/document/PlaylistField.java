package dev.setlist.scenario.document;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.audience.CatalogFile;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.Track;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.scenario.track.TrackMatcher;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads a scenario's {@code playlist}: a list of ids, or a file whose entries become ids. */
final class PlaylistField {
  private PlaylistField() {}

  static List<Field> fields() {
    return CatalogFile.fields(TrackTable.NAMING_PARTS);
  }

  /** Entries that match no item stay in the list, since a live run may yet be sent their items. */
  static Scenario addTo(Scenario scenario, Node root, DataFiles files, LoadListener listener) {
    Node playlist = TrackFile.asObject(root.get("playlist"));
    if (playlist.isNull()) {
      return scenario;
    }
    if (scenario.model() == Model.ITEM_ARRIVING) {
      throw playlist.error("is for function-arriving scenarios");
    }
    boolean itemsMayCome =
        root.get("open").or(false, Node::flag) || scenario.itemSources().size() > 1;
    if (itemsMayCome && !scenario.listsItems()) {
      throw playlist.error("needs items or a catalog in an open run");
    }
    return scenario.withPlaylist(
        playlist.isList()
            ? listed(playlist, scenario, listener)
            : fromFile(playlist, scenario, files, itemsMayCome, listener));
  }

  private static List<String> listed(Node playlist, Scenario scenario, LoadListener listener) {
    int size = playlist.elements().size();
    playlist.locate(() -> Limits.check("the number of entries", size, 1, Track.MAX_ENTRIES));
    List<String> ids = playlist.list(Node::text);
    List<String> unknown = ids.stream().filter(id -> scenario.catalog().indexOf(id) < 0).toList();
    if (!unknown.isEmpty()) {
      listener.note(
          String.format(
              Locale.ROOT,
              "the playlist skips the entries that are no item's id: %,d of %,d, such as %s",
              unknown.size(),
              ids.size(),
              unknown.stream()
                  .distinct()
                  .limit(5)
                  .map(Spelling::quote)
                  .collect(Collectors.joining(", "))));
    }
    return ids;
  }

  private static List<String> fromFile(
      Node playlist,
      Scenario scenario,
      DataFiles files,
      boolean itemsMayCome,
      LoadListener listener) {
    Input input = files.find(playlist.only(fields().stream().map(Field::name).toList()));
    TrackMatcher matcher =
        new TrackMatcher(scenario.catalog().items(), scenario.clock().orElse(null));
    List<Track> entries =
        entries(new TrackFile(input, playlist, TrackTable.NAMING_PARTS, listener), matcher);
    if (entries.isEmpty()) {
      throw input.error("the playlist has no entries");
    }
    if (!playlist.has("id")) {
      requireIdsAgreeWithNames(entries, matcher, input.name());
    }
    List<String> ids =
        entries.stream()
            .map(entry -> matcher.match(entry).map(Item::id).orElse(entry.key()))
            .toList();
    String matches = input.name() + ": " + matcher.describe("entries", "an item");
    if (matcher.matched() == 0 && !itemsMayCome) {
      List<Item> items = scenario.catalog().items();
      String example =
          items.isEmpty()
              ? ""
              : ". The items have ids such as " + Spelling.quote(items.get(0).id());
      throw new BadInputException(matches + example + "; a catalog can give them names and files");
    }
    listener.note(matches + (matcher.missed() == 0 ? "" : ". Those are skipped, and take no time"));
    return ids;
  }

  private static List<Track> entries(TrackFile file, TrackMatcher matcher) {
    Predicate<String> isItem = text -> matcher.find(Track.of(0, text)).isPresent();
    return file.readList(isItem)
        .orElseGet(
            () -> {
              List<Track> rows = new ArrayList<>();
              file.readTable(
                  file.openTable(isItem),
                  (track, row) -> {
                    Limits.check("the number of entries", rows.size() + 1L, 0, Track.MAX_ENTRIES);
                    rows.add(track);
                  });
              return rows;
            });
  }

  /** A column called id may number the rows, and then matches numbered items by chance. */
  private static void requireIdsAgreeWithNames(
      List<Track> entries, TrackMatcher matcher, String file) {
    List<Track> conflicts = new ArrayList<>();
    long compared = 0;
    for (Track entry : entries) {
      if (entry.id().matches("\\d+") && entry.file().isEmpty() && !entry.title().isEmpty()) {
        Optional<Item> byId = matcher.find(entry);
        Optional<Item> byName =
            matcher.find(new Track(0, "", "", entry.title(), entry.artist(), "", "", 0));
        compared += byName.isPresent() ? 1 : 0;
        if (byName.isPresent() && !byName.equals(byId)) {
          conflicts.add(entry);
        }
      }
    }
    if (2L * conflicts.size() > compared) {
      Track first = conflicts.get(0);
      throw Lines.error(
          file,
          first.line(),
          "the id "
              + first.id()
              + " and the name "
              + Spelling.quote(first.label())
              + " are different items; to go by the names, use --set playlist.id=none, and to go by"
              + " the ids, --set playlist.title=none");
    }
  }
}
