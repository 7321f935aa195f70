package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.track.Track;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.scenario.track.Versions;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's {@code catalog}: the items of a track table or an M3U.
 *
 * @param table how the file was read, if it is a table
 * @param hasLengths whether the file gives lengths, which are used only with a clock
 */
public record CatalogFile(
    String name, List<Item> items, @Nullable TableReport table, boolean hasLengths) {
  private static final int MAX_USUAL_HOURS = 12;
  private static final List<Part> PARTS = List.of(Part.values());

  public static List<Field> fields() {
    return Audiences.join(fields(PARTS), List.of(CatalogGroups.SPLIT));
  }

  CatalogFile withItems(List<Item> others) {
    return new CatalogFile(name, others, table, hasLengths);
  }

  /** The fields of a section that names a file of tracks, from which these columns are wanted. */
  public static List<Field> fields(List<Part> parts) {
    return DataFiles.tableFields(
        /* required= */ true, parts.stream().map(Part::field).toArray(Field[]::new));
  }

  /**
   * Reads the file that this part of a scenario names.
   *
   * @param leaveUnknown whether an item with no length stays without one, instead of getting the
   *     median
   */
  public static CatalogFile read(Node section, boolean leaveUnknown, AudienceContext context) {
    Node options = TrackFile.asObject(section).only(fields().stream().map(Field::name).toList());
    Input input = context.files().find(options);
    // The notes wait, so that a warning can come first.
    List<String> notes = new ArrayList<>();
    AudienceContext quiet =
        new AudienceContext(
            context.seed(),
            context.files(),
            context.listener().withNotesTo(notes::add),
            context.steps());
    TrackFile file = new TrackFile(input, options, PARTS, quiet.listener());
    CatalogFile catalog =
        file.readList(text -> false)
            .map(tracks -> ofList(input.name(), tracks, options, leaveUnknown, quiet))
            .orElseGet(() -> ofTable(input.name(), file, options, leaveUnknown, quiet));
    catalog
        .warnings(context)
        .forEach(text -> context.note(input.name() + ": " + TableReport.WARNING + text));
    notes.forEach(context::note);
    if (catalog.items.isEmpty()) {
      throw input.error("the catalog has no tracks");
    }
    if (catalog.hasLengths && catalog.items.stream().noneMatch(Item::isTimed)) {
      context.note(
          input.name() + ": the lengths are not used, because the scenario has no stepSeconds");
    }
    return catalog;
  }

  /** What makes little sense about it. */
  private List<String> warnings(AudienceContext context) {
    List<String> warnings = new ArrayList<>();
    if (table != null && items.size() == 1 && table.rows() > 2) {
      warnings.add(
          Phrases.format(
              "its %,d rows name only one track, %s",
              table.rows(), Spelling.quote(items.get(0).label())));
    } else if (table != null && table.source() == null) {
      table.describeRepeats().ifPresent(warnings::add);
    }
    Item longest =
        items.stream()
            .filter(Item::isTimed)
            .max(Comparator.comparingInt(Item::duration))
            .orElse(null);
    double hours =
        longest == null
            ? 0
            : context
                .steps()
                .clock()
                .map(clock -> clock.seconds(longest.duration() - 1L) / 3600)
                .orElse(0.0);
    if (longest != null && hours >= MAX_USUAL_HOURS) {
      warnings.add(
          Phrases.format(
              "%s lasts %,.0f hours; mend its length, or say in which unit the lengths are",
              Spelling.quote(longest.label()), hours));
    }
    return warnings;
  }

  /** A playlist may serve as a catalog, so a file that comes again is the same item. */
  private static CatalogFile ofList(
      String name,
      List<Track> tracks,
      Node options,
      boolean leaveUnknown,
      AudienceContext context) {
    Map<String, Item> items = new LinkedHashMap<>();
    Map<String, Double> steps = new HashMap<>();
    Map<String, Double> seconds = new HashMap<>();
    boolean wantsLengths =
        context.steps().clock().isPresent() && !options.get("duration").written().equals("none");
    for (Track track : tracks) {
      items.putIfAbsent(track.key(), track.toItem());
      if (wantsLengths && track.seconds() > 0) {
        seconds.putIfAbsent(track.key(), track.seconds());
        steps.putIfAbsent(
            track.key(), LengthColumn.steps(BigDecimal.valueOf(track.seconds()), context, options));
      }
    }
    context.note(
        Phrases.format("%s: %,d tracks in %,d entries", name, items.size(), tracks.size()));
    List<Item> all = List.copyOf(items.values());
    List<Item> timed =
        steps.isEmpty()
            ? all
            : options.locate(() -> LengthColumn.withDurations(all, steps, leaveUnknown, context));
    boolean hasLengths = tracks.stream().anyMatch(track -> track.seconds() > 0);
    return new CatalogFile(
        name,
        LengthColumn.withSeconds(timed, seconds),
        null,
        hasLengths && !options.has("duration"));
  }

  private static CatalogFile ofTable(
      String name, TrackFile file, Node options, boolean leaveUnknown, AudienceContext context) {
    TrackTable table = file.openTable(text -> false);
    Optional<LengthColumn> lengths =
        table.has(Part.DURATION) && (options.has("duration") || context.steps().clock().isPresent())
            ? Optional.of(new LengthColumn(options.get("duration"), table, context))
            : Optional.empty();
    Map<String, Track> tracks = new LinkedHashMap<>();
    Versions versions = new Versions();
    file.readTable(
        table,
        (entry, row) -> {
          Track track = versions.place(entry);
          Track earlier = tracks.putIfAbsent(track.key(), track);
          Limits.check("the number of items", tracks.size(), 0, Limits.CATALOG_ITEMS);
          if (earlier == null) {
            lengths.ifPresent(column -> column.add(track.key(), row, table.table()));
          } else if (earlier.label().equalsIgnoreCase(track.label())) {
            table.table().leaveOut("repeated", 1);
          } else {
            throw new BadInputException(
                "the id "
                    + Spelling.quote(track.key())
                    + " is "
                    + Spelling.quote(track.label())
                    + " here, and "
                    + Spelling.quote(earlier.label())
                    + " on line "
                    + earlier.line()
                    + "; if the column holds no ids, use --set catalog.id=none");
          }
        });
    List<Item> items = tracks.values().stream().map(Track::toItem).toList();
    if (!items.isEmpty() && lengths.isPresent()) {
      items = lengths.get().apply(items, leaveUnknown);
    }
    return new CatalogFile(name, items, table.table().summary(), table.has(Part.DURATION));
  }
}
