package dev.setlist.scenario.inspect;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.scenario.audience.AudienceContext;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.audience.CatalogFile;
import dev.setlist.scenario.audience.CatalogGroups;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.audience.LogAudience;
import dev.setlist.scenario.audience.Population;
import dev.setlist.scenario.audience.TableAudience;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.inspect.Inspection.Findings;
import dev.setlist.scenario.inspect.Inspection.Kind;
import dev.setlist.scenario.table.FileKind;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.table.InteractionTable.Lack;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.scenario.track.TrackMatcher;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Works out what kind of file it is given, and inspects it as that kind. */
public final class Inspector {
  static final int FIRST_ROWS = 5;

  private final Input input;
  private final String path;
  private final Node root;
  private final LoadListener listener;
  private final List<String> notes = new ArrayList<>();

  private Inspector(Input input, String path, Node root, LoadListener progress) {
    this.input = input;
    this.path = path;
    this.root = root;
    listener = progress.withNotesTo(notes::add);
  }

  /**
   * Reads the whole file. What is wrong with its contents is the result's {@code problem}.
   *
   * @param path how the proposed scenario is to name the file
   * @param settings fields of the scenario, each as {@code field=value}
   * @param resolver resolves the file, if it is a scenario
   * @param progress is told the progress, and no notes
   */
  public static Inspection inspect(
      Input input,
      String path,
      List<String> settings,
      BiFunction<ScenarioDocument, LoadListener, Scenario> resolver,
      LoadListener progress) {
    Node root = Node.objectAt(input.name(), 0);
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || !parts[0].matches("(audience|catalog)\\.\\w+|catalog")) {
        throw new BadInputException(
            "set: must be like audience.item=track or catalog.id=2, not "
                + Spelling.quote(setting));
      }
      root =
          root.with(
              List.of(parts[0].split("\\.", -1)), Documents.setting("set", parts[0], parts[1]));
    }
    root.get("audience").or(root, audience -> audience.only(audienceFields()));
    root.get("catalog").or(Map.of(), Node::fields);
    Node entry = root.get(root.get("catalog").has("entry") ? "catalog" : "audience").get("entry");
    try {
      return new Inspector(input.withEntry(entry), path, root, progress).inspect(resolver).build();
    } catch (BadInputException refusal) {
      return new Findings(input.name(), Kind.UNCLEAR).problem(refusal).build();
    }
  }

  private static List<String> audienceFields() {
    return Stream.concat(
            Stream.of("type", "told"),
            Stream.of(new TableAudience(), new LogAudience())
                .flatMap(source -> source.fields().stream())
                .map(Field::name))
        .filter(name -> !name.equals("file"))
        .distinct()
        .toList();
  }

  private Findings inspect(BiFunction<ScenarioDocument, LoadListener, Scenario> resolver) {
    Node audience = root.get("audience");
    boolean isAudience = Stream.of("type", "user", "item", "shape").anyMatch(audience::has);
    if (root.has("catalog") && !isAudience) {
      return tracks(Kind.CATALOG);
    }
    if (!audience.has("format") && Formats.of(input).holdsDocument()) {
      return scenario(resolver);
    }
    Optional<FileKind> known = isAudience ? Optional.empty() : FileKind.of(input);
    if (known.isPresent()) {
      return ofKind(known.get());
    }
    AudienceInspector table = new AudienceInspector(input, path, audience, listener);
    if (table.isOwnHistory()) {
      Findings found = tracks(Kind.PLAYLIST);
      found.onePerson = true;
      found.notes.add("it is one person's history; a folder of several people's makes an audience");
      return found;
    }
    return table
        .inspect()
        .or(() -> isAudience ? Optional.empty() : tryTracks(table.attempt()))
        .orElseGet(table::refusal);
  }

  private Findings ofKind(FileKind kind) {
    return switch (kind) {
      case PLAYLIST -> tracks(Kind.PLAYLIST);
      case RANKING -> new Findings(input.name(), Kind.RANKING);
      case JUDGEMENTS -> ranking(Kind.JUDGEMENTS, rankingOf("judgements"));
      case VECTORS -> {
        String word = example("^(\\S.*?) [-+]?[\\d.]+(?:[eE]\\S+)? ");
        String comment = "the word whose neighbours are ranked";
        yield ranking(
            Kind.VECTORS, rankingOf("progressive").put("audience.keyword", word, comment));
      }
      case CLICKS -> {
        String query = example("\\t\\[(.+)\\]\\t");
        String comment = "part of the queries to take";
        yield ranking(Kind.CLICKS, rankingOf("clicks").put("audience.containing", query, comment));
      }
    };
  }

  private Proposal rankingOf(String type) {
    return new Proposal()
        .put("model", "item-arriving")
        .put("audience.type", type)
        .put("audience.file", path);
  }

  /** The first text in the file that the pattern's group matches. */
  private String example(String pattern) {
    try (BufferedReader text =
        StreamedText.open(TextFile.evenIfDamaged(input), LoadListener.SILENT)) {
      return text.lines()
          .limit(FIRST_ROWS)
          .flatMap(line -> Pattern.compile(pattern).matcher(line).results())
          .map(match -> match.group(1))
          .findFirst()
          .orElse("");
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
  }

  /** A file of a type that has its own reader, which is asked for the counts. */
  private Findings ranking(Kind kind, Proposal proposal) {
    Node audience = Node.objectAt(input.name(), 0);
    proposal.settings().stream()
        .filter(setting -> setting.startsWith("audience."))
        .map(setting -> setting.substring("audience.".length()).split("=", 2))
        .forEach(parts -> audience.put(parts[0], parts[1]));
    root.get("audience").or(Map.<String, Node>of(), Node::fields).forEach(audience.fields()::put);
    Population population =
        Audiences.REGISTRY.named(audience.get("type")).read(audience, context(null));
    Findings found =
        new Findings(input.name(), kind)
            .proposal(proposal.putAll("audience", root.get("audience")));
    found.counts.put("demands", population.size());
    found.counts.put(
        "items", StreamSupport.stream(population.items().spliterator(), false).count());
    found.notes.addAll(notes);
    return found;
  }

  private AudienceContext context(@Nullable StepClock clock) {
    return new AudienceContext(1, DataFiles.only(input), listener, new StepParser(clock));
  }

  private Findings scenario(BiFunction<ScenarioDocument, LoadListener, Scenario> resolver) {
    Findings found = new Findings(input.name(), Kind.SCENARIO);
    try {
      Path folder = ScenarioDocument.folderOf(Path.of(path));
      Scenario scenario = resolver.apply(ScenarioDocument.open(input, folder, listener), listener);
      found.notes.add("it is " + scenario.model().id() + ", with the policy " + scenario.policy());
      if (scenario.demandCount() != Scenario.ENDLESS) {
        found.counts.put("demands", scenario.demandCount());
      }
      if (scenario.model() == Model.FUNCTION_ARRIVING) {
        found.counts.put("items", (long) scenario.catalog().size());
      }
      found.counts.put("constraints", (long) scenario.allConstraints().size());
    } catch (BadInputException refusal) {
      found.problem(refusal);
    }
    found.notes.addAll(notes);
    return found;
  }

  /** A table with no users may list tracks, and so may a file of one column. */
  private Optional<Findings> tryTracks(InteractionTable.Attempt attempt) {
    if (!mayListTracks(attempt)) {
      return Optional.empty();
    }
    TableReport report = attempt.report();
    boolean isKnown = report != null && report.source() != null;
    try {
      Findings found = tracks(attempt.lack() == Lack.CATALOG ? Kind.CATALOG : Kind.PLAYLIST);
      // The two readers must agree on whether the file is a table.
      if ((report == null) == found.counts.containsKey("rows")) {
        return Optional.empty();
      }
      found.onePerson = isKnown && attempt.lack() == Lack.CATALOG;
      if (report != null && !isKnown) {
        found.notes.add(
            "no column holds users; if one does, name it with --set audience.user=COLUMN");
      }
      return Optional.of(found);
    } catch (BadInputException notTracks) {
      // A known export does list tracks, so this is the true cause.
      return isKnown || notTracks.isTooLarge()
          ? Optional.of(new Findings(input.name(), Kind.UNCLEAR).table(report).problem(notTracks))
          : Optional.empty();
    }
  }

  private boolean mayListTracks(InteractionTable.Attempt attempt) {
    if (!input.parts().isEmpty() || (attempt.refusal() != null && attempt.refusal().isTooLarge())) {
      return false;
    }
    return attempt.report() == null
        ? Formats.ofTable(input).name().matches("delimited|xlsx")
        : attempt.lack() == Lack.CATALOG
            || attempt.lack() == Lack.USERS
            || attempt.report().columns().size() == 1;
  }

  private Findings tracks(Kind guess) {
    Node section =
        root.get("catalog").isNull() ? root.get("catalog").asEmptyObject() : root.get("catalog");
    CatalogFile catalog;
    boolean timed = true;
    try {
      catalog = CatalogFile.read(section, /* leaveUnknown= */ true, context(StepClock.of(1)));
    } catch (BadInputException unclearLengths) {
      catalog = CatalogFile.read(section, /* leaveUnknown= */ true, context(null));
      notes.removeIf(note -> note.contains("stepSeconds"));
      notes.add("the lengths are not used: " + unclearLengths.getMessage());
      timed = false;
    }
    catalog =
        CatalogGroups.complete(
            catalog,
            root.with(List.of("catalog"), section),
            Model.FUNCTION_ARRIVING,
            context(null));
    boolean isKnown = catalog.table() != null && catalog.table().source() != null;
    Kind kind = describesEachOnce(catalog) && !isKnown ? Kind.CATALOG : guess;
    Proposal proposal = new Proposal();
    if (timed && catalog.hasLengths()) {
      proposal.put("stepSeconds", "1", "lengths are rounded to steps");
    }
    proposal.put("catalog.file", path).putAll("catalog", section);
    if (kind == Kind.PLAYLIST) {
      proposal.put("playlist.file", path, "compare scores it against the other policies");
    }
    proposal
        .put("audience.type", "tastes", "generated; your own plays or log would say more")
        .put("audience.size", "1000");
    if (timed && catalog.hasLengths()) {
      proposal.putYaml(
          "audience.budget", "{type: uniform, min: 5m, max: 1h}", "how long each listens");
      proposal.putYaml(
          "constraints", "[{type: no-silence}, {type: true-lengths}]", "so that an M3U keeps time");
    }

    Findings found = new Findings(input.name(), kind).proposal(proposal);
    found.counts.put("items", (long) catalog.items().size());
    found.table(catalog.table());
    List<Item> first = catalog.items();
    if (kind == Kind.PLAYLIST) {
      // A playlist plays every row, so none is left out as a repeat.
      notes.removeIf(note -> note.contains("left out as repeats"));
      first = addEntries(found, catalog, section);
    }
    // One of the reader's notes gives the columns and the counts again.
    notes.stream()
        .filter(note -> !note.contains(" = column ") && !note.contains(" tracks in "))
        .distinct()
        .forEach(found.notes::add);
    return found.firstRows(first.stream().limit(FIRST_ROWS).map(Inspector::row).toList());
  }

  /** Reads the file as a playlist, and returns its first items in the order in which they play. */
  private List<Item> addEntries(Findings found, CatalogFile catalog, Node section) {
    TrackFile.Entries entries =
        new TrackFile(input, section, List.of(Part.values()), listener).readEntries(text -> false);
    found.counts.put("entries", (long) entries.tracks().size());
    TableReport table = entries.table();
    if (table != null && catalog.table() != null) {
      found.table(table.with(table.columns(), catalog.table().roles())).span(entries.span());
    }
    TrackMatcher matcher = new TrackMatcher(catalog.items(), null);
    return entries.tracks().stream()
        .map(matcher::find)
        .flatMap(Optional::stream)
        .distinct()
        .limit(FIRST_ROWS)
        .toList();
  }

  /** A table that gives each id one row, with a title, is a catalog rather than a playlist. */
  private static boolean describesEachOnce(CatalogFile catalog) {
    TableReport table = catalog.table();
    return table != null
        && !table.leftOut().containsKey("repeated")
        && table.roles().stream()
            .filter(role -> role.chosen() != null)
            .map(TableReport.RoleUse::name)
            .toList()
            .containsAll(List.of("id", "title"));
  }

  private static Map<String, String> row(Item item) {
    Map<String, String> row = new LinkedHashMap<>();
    row.put("id", item.id());
    row.put("label", item.label());
    item.allGroups().forEach((heading, groups) -> row.put(heading, String.join("; ", groups)));
    if (item.isTimed()) {
      row.put("seconds", Integer.toString(item.duration()));
    }
    return row;
  }
}
