package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.CreditSplitter;
import dev.setlist.scenario.track.CreditSplitter.Kind;
import dev.setlist.scenario.track.Track;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.scenario.track.Versions;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Completes the groups of a scenario's catalog: each name in a cell becomes a group, and each
 * column that a rule names becomes a heading.
 */
public final class CatalogGroups {
  static final Field SPLIT =
      Field.optional(
          "split",
          Schema.anyOf(
              Schema.FLAG, Schema.mapOf(Schema.anyOf(Schema.FLAG, Schema.listOf(Schema.ID)))),
          "False leaves cells with several artists or genres whole. Or, for single cells: false, or"
              + " the list of names.");

  private static final String ARTIST = "artist";
  private static final String TITLE = "title";
  private static final int EXAMPLES = 3;

  private final CatalogFile catalog;
  private final Node options;
  private final AudienceContext context;
  private final boolean splits;

  /** The headings that rules name. A cell in doubt matters only under those. */
  private final Set<String> ruled = new LinkedHashSet<>();

  private final Map<String, List<String>> given = new HashMap<>();

  /** The groups of each item, in catalog order. */
  private final List<Map<String, List<String>>> groups = new ArrayList<>();

  private CatalogGroups(CatalogFile catalog, Node section, Model model, AudienceContext context) {
    this.catalog = catalog;
    this.context = context;
    options = TrackFile.asObject(section);
    Node split = options.get(SPLIT.name());
    splits =
        model == Model.FUNCTION_ARRIVING && (split.isNull() || split.isObject() || split.flag());
    catalog.items().forEach(item -> groups.add(item.allGroups()));
  }

  /** Reads a scenario's {@code catalog}; see {@link CatalogFile#read}. */
  public static CatalogFile read(
      Node scenario, Model model, boolean leaveUnknown, AudienceContext context) {
    CatalogFile catalog = CatalogFile.read(scenario.get("catalog"), leaveUnknown, context);
    // A run that an earlier release stored keeps the groups that it had.
    return context.files().skipsUnknownEntries()
        ? catalog
        : complete(catalog, scenario, model, context);
  }

  /** Returns a copy with all groups, and tells what was split. */
  public static CatalogFile complete(
      CatalogFile catalog, Node scenario, Model model, AudienceContext context) {
    List<Node> rules =
        scenario.get("constraints").or(List.<Node>of(), Node::elements).stream()
            .filter(Node::isObject)
            .toList();
    CatalogGroups all = new CatalogGroups(catalog, scenario.get("catalog"), model, context);
    rules.forEach(all::keepGroupsOf);
    rules.stream()
        .filter(rule -> rule.has("by"))
        .forEach(rule -> all.ruled.add(rule.get("by").text()));
    Set<String> unused = all.readAnswers();
    all.split(ARTIST, Kind.NAMES, unused);
    all.split("genre", Kind.GENRES, unused);
    all.ruled.forEach(heading -> all.addHeading(heading, unused));
    if (!unused.isEmpty() && all.splits) {
      String cell = unused.iterator().next();
      throw all.options
          .get(SPLIT.name())
          .get(cell)
          .error("no cell of " + catalog.name() + " holds " + Spelling.quote(cell));
    }
    List<Item> items =
        IntStream.range(0, all.groups.size())
            .mapToObj(
                i ->
                    all.options.locate(
                        () -> catalog.items().get(i).withAllGroups(all.groups.get(i))))
            .toList();
    return catalog.withItems(items);
  }

  /** A group that a rule names is one name, whatever marks it holds. */
  private void keepGroupsOf(Node rule) {
    Stream<Node> listed =
        rule.get("groups").isList()
            ? rule.get("groups").elements().stream()
            : Stream.of(rule.get("group"));
    Stream<String> limited =
        rule.get("limits").or(Map.<String, Node>of(), Node::fields).keySet().stream();
    Stream.concat(listed.filter(group -> !group.isNull()).map(Node::text), limited)
        .forEach(name -> given.put(name, List.of(name)));
  }

  /** Returns the cells that the user answers for. */
  private Set<String> readAnswers() {
    Node split = options.get(SPLIT.name());
    Map<String, Node> answers = split.isObject() ? split.fields() : Map.of();
    answers.forEach(
        (cell, answer) -> {
          if (answer.isList() ? answer.elements().isEmpty() : answer.flag()) {
            throw answer.error("must be false to keep the cell whole, or the list of its names");
          }
          given.put(cell, answer.isList() ? answer.texts() : List.of(cell));
        });
    return new LinkedHashSet<>(answers.keySet());
  }

  private void split(String heading, Kind kind, Set<String> unused) {
    if (!splits) {
      return;
    }
    List<String> cells =
        groups.stream().map(own -> own.getOrDefault(heading, List.of("")).get(0)).toList();
    List<String> guests =
        catalog.items().stream()
            .map(
                item ->
                    heading.equals(ARTIST) ? CreditSplitter.guestsIn(Track.of(item).title()) : "")
            .toList();
    List<String> column = Audiences.join(cells, guests);
    unused.removeIf(answered -> column.stream().anyMatch(cell -> cell.contains(answered)));
    CreditSplitter splitter = new CreditSplitter(kind, column, given);
    for (int i = 0; i < cells.size(); i++) {
      List<String> names =
          Audiences.join(splitter.split(cells.get(i)), splitter.split(guests.get(i)));
      groups.get(i).put(heading, names);
      if (heading.equals(ARTIST) && !cells.get(i).isEmpty() && !names.get(0).equals(cells.get(i))) {
        groups.get(i).put(Track.CREDIT, List.of(cells.get(i)));
      }
    }
    tell(heading, splitter, guests.stream().filter(names -> !names.isEmpty()).count());
  }

  private void tell(String heading, CreditSplitter splitter, long titlesWithGuests) {
    List<String> parts = new ArrayList<>();
    if (!splitter.cellsSplit().isEmpty()) {
      parts.add(
          "split "
              + some(
                  splitter.cellsSplit(),
                  cell ->
                      Spelling.quote(cell)
                          + " into "
                          + splitter.split(cell).stream()
                              .map(Spelling::quote)
                              .collect(Collectors.joining(" + "))));
    }
    if (titlesWithGuests > 0) {
      parts.add(Phrases.format("took featured artists from %,d of the titles", titlesWithGuests));
    }
    if (!splitter.cellsInDoubt().isEmpty()) {
      parts.add("left whole " + some(splitter.cellsInDoubt(), Spelling::quote));
    }
    if (!parts.isEmpty()
        && (parts.size() > 1 || splitter.cellsInDoubt().isEmpty() || ruled.contains(heading))) {
      context.note(
          catalog.name()
              + ": "
              + heading
              + ": "
              + String.join("; ", parts)
              + ". To correct a cell, give catalog.split, as in {\"A & B\": [A, B], \"C & D\":"
              + " false}");
    }
  }

  private static String some(List<String> cells, Function<String, String> words) {
    return cells.stream().limit(EXAMPLES).map(words).collect(Collectors.joining(", "))
        + (cells.size() > EXAMPLES ? Phrases.format(" and %,d more", cells.size() - EXAMPLES) : "");
  }

  /** A heading that is no column is left to the note on rules that limit nothing. */
  private void addHeading(String heading, Set<String> unused) {
    if (groups.stream().anyMatch(own -> !own.getOrDefault(heading, List.of()).isEmpty())) {
      return;
    }
    TableReport table = catalog.table();
    TableReport.ColumnUse column =
        table == null
            ? null
            : table.columns().stream()
                .filter(each -> plain(each.heading()).equals(plain(heading)))
                .findFirst()
                .orElse(null);
    String role = column == null ? plain(heading) : Objects.requireNonNullElse(column.role(), "");
    if (role.equals(TITLE)) {
      addTitles(heading);
    } else if (Set.of(ARTIST, "genre", "album").contains(role)) {
      groups.forEach(own -> own.put(heading, own.getOrDefault(role, List.of())));
    } else if (column != null) {
      addColumn(heading, column.number() - 1);
      split(
          heading,
          plain(heading).matches(".*(composer|writer|artist|performer|producer|label|author)s?")
              ? Kind.NAMES
              : Kind.GENRES,
          unused);
    }
  }

  /** Titles that differ only in case are one title. */
  private void addTitles(String heading) {
    Map<String, String> spellings = new HashMap<>();
    for (int i = 0; i < groups.size(); i++) {
      String title = Track.of(catalog.items().get(i)).title();
      groups
          .get(i)
          .put(
              heading,
              List.of(spellings.computeIfAbsent(title.toLowerCase(Locale.ROOT), first -> title)));
    }
  }

  private void addColumn(String heading, int column) {
    TrackFile file =
        new TrackFile(
            context.files().find(options),
            options,
            List.of(TrackTable.Part.values()),
            LoadListener.SILENT);
    Map<String, String> cells = new HashMap<>();
    Versions versions = new Versions();
    file.readTable(
        file.openTable(text -> false),
        (track, row) -> cells.putIfAbsent(versions.place(track).key(), row.cell(column)));
    for (int i = 0; i < groups.size(); i++) {
      String cell = cells.getOrDefault(catalog.items().get(i).id(), "");
      if (!cell.isEmpty()) {
        groups.get(i).put(heading, List.of(cell));
      }
    }
  }

  private static String plain(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
