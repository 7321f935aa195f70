package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.scenario.audience.AudienceContext;
import dev.setlist.scenario.audience.CatalogFile;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.table.PlayOrder;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.Track;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.scenario.track.TrackMatcher;
import dev.setlist.spi.Field;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a scenario's {@code playlist}: a list of ids, or a file whose entries become ids. */
final class PlaylistField {

  private static final List<Part> WITH_LENGTHS =
      Stream.concat(TrackTable.NAMING_PARTS.stream(), Stream.of(Part.DURATION)).toList();

  private PlaylistField() {}

  static List<Field> fields() {
    return Stream.concat(CatalogFile.fields(WITH_LENGTHS).stream(), Stream.of(PlayOrder.FIELD))
        .toList();
  }

  /** Entries that match no item stay in the list, and take their time. */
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
    Scenario read =
        playlist.isList()
            ? listed(playlist, scenario, files, listener)
            : fromFile(playlist, scenario, files, itemsMayCome, listener);
    return files.skipsUnknownEntries()
        ? read.withPlaylist(read.playlist(), Collections.nCopies(read.playlist().size(), 0))
        : read;
  }

  private static Scenario listed(
      Node playlist, Scenario scenario, DataFiles files, LoadListener listener) {
    List<Node> entries = playlist.elements();
    playlist.locate(
        () -> Limits.check("the number of entries", entries.size(), 1, Track.MAX_ENTRIES));
    List<String> ids =
        playlist.list(
            entry -> (entry.isObject() ? entry.only("id", "duration").get("id") : entry).text());
    List<Integer> steps = new ArrayList<>(scenario.withPlaylist(ids).playlistSteps());
    StepParser parser = new StepParser(scenario.clock().orElse(null));
    List<String> unknown = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).isObject()) {
        steps.set(i, parser.count(entries.get(i).get("duration"), 0));
      }
      if (steps.get(i) > 0 && scenario.catalog().indexOf(ids.get(i)) < 0) {
        unknown.add(ids.get(i));
      }
    }
    Scenario read = scenario.withPlaylist(ids, steps);
    if (!unknown.isEmpty()) {
      listener.note(
          String.format(
              Locale.ROOT,
              "the playlist has entries that are no item's id: %,d of %,d, such as %s%s",
              unknown.size(),
              ids.size(),
              unknown.stream()
                  .distinct()
                  .limit(5)
                  .map(Spelling::quote)
                  .collect(Collectors.joining(", ")),
              describeTime(read, files)));
    }
    return read;
  }

  private static String describeTime(Scenario read, DataFiles files) {
    if (files.skipsUnknownEntries()) {
      return ". Those are skipped, and take no time";
    }
    long steps = read.playlistSteps().stream().mapToLong(Integer::longValue).sum();
    return String.format(
        Locale.ROOT,
        ". Those take their time on air, %,d step%s a round, %s",
        steps,
        steps == 1 ? "" : "s",
        fillsSilence(read)
            ? "which the rule against silence fills with other items; to prevent that, add them to"
                + " the catalog"
            : "and give nothing; the schedule shows them as silence");
  }

  private static boolean fillsSilence(Scenario scenario) {
    return scenario.listsItems()
        && ConstraintTypes.ask(
                scenario.allConstraints(), (type, each) -> type.newRule(each, scenario))
            .stream()
            .anyMatch(FillingRule.class::isInstance);
  }

  private static Scenario fromFile(
      Node playlist,
      Scenario scenario,
      DataFiles files,
      boolean itemsMayCome,
      LoadListener listener) {
    Input input = files.find(playlist.only(fields().stream().map(Field::name).toList()));
    TrackMatcher matcher =
        new TrackMatcher(scenario.catalog().items(), scenario.clock().orElse(null));
    List<Part> parts =
        matcher.hasVersions() && !input.predatesLayouts() ? WITH_LENGTHS : TrackTable.NAMING_PARTS;
    TrackFile.Entries file =
        new TrackFile(input, playlist, parts, listener)
            .readEntries(text -> matcher.find(Track.of(0, text)).isPresent());
    List<Track> entries = file.tracks();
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
    Scenario read = scenario.withPlaylist(ids);
    if (matcher.missed() == 0) {
      listener.note(matches);
      return read;
    }
    Optional<StepClock> clock = scenario.clock();
    if (clock.isPresent() && !files.skipsUnknownEntries()) {
      List<Integer> own = ownSteps(file, playlist, clock.get(), files, listener);
      read = read.withPlaylist(ids, preferring(own, read));
    }
    listener.note(matches + describeTime(read, files));
    return read;
  }

  /** The length that the file gives each entry, or 0. */
  private static List<Integer> ownSteps(
      TrackFile.Entries file,
      Node playlist,
      StepClock clock,
      DataFiles files,
      LoadListener listener) {
    List<Track> entries = file.tracks();
    if (playlist.get("duration").written().equals("none")) {
      return Collections.nCopies(entries.size(), 0);
    }
    if (file.table() == null && entries.stream().anyMatch(entry -> entry.seconds() > 0)) {
      BigDecimal most = BigDecimal.valueOf(Limits.STEPS);
      return entries.stream()
          .map(entry -> clock.steps(BigDecimal.valueOf(entry.seconds())).min(most).intValue())
          .toList();
    }
    Map<String, Integer> byKey = new HashMap<>();
    try {
      // A table's lengths come in many forms, which the reader of catalogs knows.
      AudienceContext context =
          new AudienceContext(0, files, listener.withNotesTo(note -> {}), new StepParser(clock));
      Node asCatalog = playlist.asEmptyObject();
      asCatalog.fields().putAll(playlist.fields());
      asCatalog.fields().remove(PlayOrder.FIELD.name());
      CatalogFile.read(asCatalog, /* leaveUnknown= */ true, context).items().stream()
          .filter(Item::isTimed)
          .forEach(track -> byKey.put(track.id(), track.duration()));
    } catch (BadInputException unclear) {
      if (playlist.has("duration")) {
        throw unclear;
      }
      listener.note("no lengths are taken from the playlist: " + unclear.getMessage());
    }
    return entries.stream().map(entry -> byKey.getOrDefault(entry.key(), 0)).toList();
  }

  /**
   * Gives entries that are no item their own lengths. Where the scenario makes one step of each of
   * the file's long tracks, that would count against the playlist, so they take one step too.
   */
  private static List<Integer> preferring(List<Integer> own, Scenario read) {
    List<Integer> usual = read.playlistSteps();
    boolean ignoresLengths =
        !read.catalog().hasLongItems()
            && IntStream.range(0, own.size()).anyMatch(i -> usual.get(i) == 0 && own.get(i) > 1);
    return ignoresLengths
        ? usual
        : IntStream.range(0, own.size())
            .mapToObj(i -> usual.get(i) > 0 && own.get(i) > 0 ? own.get(i) : usual.get(i))
            .toList();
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
