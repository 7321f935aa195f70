package dev.setlist.scenario.inspect;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.StepClock;
import dev.setlist.scenario.audience.LogAudience;
import dev.setlist.scenario.document.ToldProposal;
import dev.setlist.scenario.inspect.Inspection.Findings;
import dev.setlist.scenario.inspect.Inspection.Kind;
import dev.setlist.scenario.table.Contents;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.table.InteractionTable.Attempt;
import dev.setlist.scenario.table.InteractionTable.Lack;
import dev.setlist.scenario.table.InteractionTable.Use;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.table.TableReport.ColumnUse;
import dev.setlist.scenario.table.UserLikes;
import dev.setlist.scenario.table.Visits;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Inspects a table of plays, a log or an edge list. */
final class AudienceInspector {
  private static final StepParser MINUTES = new StepParser(StepClock.of(60));
  private static final Pattern EDGE_HEADINGS =
      Pattern.compile(
          "(?i)(source|src|from)\\w* (target|dst|dest|to)\\w*|((node|id|vertex)_?(id)?_?)[1a]"
              + " \\3[2b]");

  /** The proposed step is the first of these that keeps a log within a million steps. */
  private static final long[] STEP_SECONDS = {60, 600, 3600, 86_400};

  private final Input input;
  private final String path;
  private final Node options;
  private final LoadListener listener;
  private final String type;
  private final Attempt plays;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Findings refusal;

  AudienceInspector(Input input, String path, Node options, LoadListener listener) {
    this.input = input;
    this.path = path;
    this.options = options;
    // The findings replace the readers' notes.
    this.listener = listener.withNotesTo(note -> {});
    boolean counts = Stream.of("count", "likeAbove", "size", "shape").anyMatch(options::has);
    boolean times =
        Stream.of(
                "time",
                "end",
                "duration",
                "gap",
                "timeUnit",
                "timeZone",
                "dateOrder",
                "tastes",
                "holdOut")
            .anyMatch(options::has);
    String implied = times ? "log" : counts ? "table" : "";
    type = options.get("type").or(implied, node -> node.choice("type", List.of("table", "log")));
    plays = InteractionTable.attempt(input, options, Use.PLAYS);
  }

  /** How the file fared as a table of plays. */
  Attempt attempt() {
    return plays;
  }

  /** Whether it is one person's history, and the user has not asked for an audience. */
  boolean isOwnHistory() {
    return plays.table() != null
        && plays.table().isOnePersons()
        && type.isEmpty()
        && !options.has("user")
        && !options.has("item");
  }

  /** The findings, or empty if the file is no audience. */
  Optional<Findings> inspect() {
    InteractionTable table = plays.table();
    if (type.equals("log")
        || (type.isEmpty() && (table == null ? plays.report() != null : table.hasTimes()))) {
      Optional<Findings> log =
          tryLog(plays.lack() == Lack.ITEMS || options.has("tastes") ? Use.STAYS : Use.LOG);
      if (log.isPresent() || type.equals("log")) {
        return log;
      }
    }
    if (table == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(plays(table));
    } catch (BadInputException fault) {
      refuse(plays.report(), fault);
      return Optional.empty();
    }
  }

  /** Why the file is no audience. */
  Findings refusal() {
    return refuse(plays.report(), plays.refusal());
  }

  /** The first refusal stands. */
  private Findings refuse(@Nullable TableReport report, @Nullable BadInputException fault) {
    if (refusal == null) {
      refusal = new Findings(input.name(), Kind.UNCLEAR).table(report).problem(fault);
    }
    return refusal;
  }

  private Findings plays(InteractionTable table) {
    List<Map<String, String>> firstRows = table.firstRows(Inspector.FIRST_ROWS);
    UserLikes likes = new UserLikes(table, options, String::hashCode, /* withStrengths= */ false);
    long liked = likes.read(listener).stream().mapToLong(user -> user.items().size()).sum();
    TableReport report = table.summary();
    if (likes.contents().users() == 0 && !options.has("size")) {
      throw input.error("no row can be used; " + report.describeRows());
    }
    String headings =
        report.columns().stream().limit(2).map(ColumnUse::heading).collect(Collectors.joining(" "));
    boolean edges = type.isEmpty() && EDGE_HEADINGS.matcher(headings).matches();
    Proposal proposal =
        new Proposal().put("audience.type", edges ? "network" : "table").put("audience.file", path);
    if (edges) {
      proposal.put("audience.size", "100", "campaigns, each of which wants to reach some nodes");
      notes.add("as a table of plays, each node likes those that it links to");
    } else {
      nameColumns(proposal, table, Set.of("user", "item", "artist", "count"));
      proposal.put("audience.likeAbove", "0", "an item is liked if its count is above this");
    }
    proposal.putYaml(
        "audience.budget", "{type: uniform, min: 1, max: 100}", "the steps that each stays");
    if (!edges) {
      ToldProposal.forTable(likes.contents().users()).ifPresent(told -> add(told, proposal));
    }
    Findings found =
        new Findings(input.name(), edges ? Kind.NETWORK : Kind.PLAYS).contents(likes.contents());
    found.counts.put("likes", liked);
    found.onePerson = isOnePersons(table, likes.contents());
    found.notes.addAll(table.doubts());
    found.notes.addAll(notes);
    return found.table(report).firstRows(firstRows).proposal(proposal.putAll("audience", options));
  }

  private Optional<Findings> tryLog(Use use) {
    Attempt attempt = InteractionTable.attempt(input, options, use);
    BadInputException fault = attempt.refusal();
    try {
      if (attempt.table() != null) {
        return Optional.of(log(attempt.table(), use));
      }
    } catch (BadInputException unreadable) {
      if (unreadable.isTooLarge()) {
        throw unreadable;
      }
      fault = unreadable;
    }
    if (type.equals("log") || attempt.table() != null) {
      refuse(attempt.report(), fault);
    }
    notes.add("it has times, but as a log it is refused: " + requireNonNull(fault).getMessage());
    return Optional.empty();
  }

  private Findings log(InteractionTable opened, Use use) {
    Optional<String> unit = opened.guessTimeUnit();
    InteractionTable table = opened;
    if (unit.isPresent()) {
      Node guess = Node.valueAt("timeUnit", unit.get());
      table = InteractionTable.open(input, options.with(List.of("timeUnit"), guess), use);
    }
    List<Map<String, String>> firstRows = table.firstRows(Inspector.FIRST_ROWS);
    Visits visits = LogAudience.readVisits(table, options, MINUTES, listener);
    long span = visits.spanMicros();
    long step =
        Arrays.stream(STEP_SECONDS)
            .filter(seconds -> span / 1e6 / seconds <= 1e6)
            .findFirst()
            .orElse(86_400);
    Proposal proposal =
        new Proposal()
            .put("stepSeconds", Long.toString(step), "how long each item plays")
            .put("audience.type", "log")
            .put("audience.file", path);
    // A stream's log has its one address in place of items.
    boolean hasItems = visits.contents().items() > 1 || options.has("item");
    nameColumns(
        proposal,
        table,
        hasItems
            ? Set.of("user", "item", "artist", "time", "date", "end", "duration")
            : Set.of("user", "time", "date", "end", "duration"));
    if (unit.isPresent()) {
      proposal.put("audience.timeUnit", unit.get(), "a guess: say what 1 means in the times");
      notes.add(
          "the times are plain numbers, and 1 was guessed to mean "
              + unit.get()
              + "; to say what it means, use --set audience.timeUnit=10m");
    }
    proposal.put("audience.gap", "30m", "a longer pause starts a new visit");
    if (!hasItems) {
      proposal.putYaml(
          "audience.tastes", "{type: tastes}", "generated; or {type: table, file: plays.csv}");
    }
    double[] arrivals =
        visits.stream()
            .mapToDouble(visit -> Math.floor(visit.first() / 1e6 / step) * step)
            .toArray();
    ToldProposal.forLog(arrivals, visits.contents().users(), hasItems && !options.has("tastes"))
        .ifPresent(told -> add(told, proposal));
    if (plays.table() != null && hasItems) {
      notes.add(
          "run on the bare file ignores the times; --set audience.type=table shows that reading");
    }

    Findings found =
        new Findings(input.name(), hasItems ? Kind.LOG : Kind.LISTENERS)
            .contents(visits.contents());
    found.onePerson = isOnePersons(table, visits.contents());
    found.counts.put("visits", visits.earlier().count() + visits.size());
    found.notes.addAll(table.doubts());
    found.notes.addAll(notes);
    return found
        .table(withCount(table.summary()))
        .firstRows(firstRows)
        .proposal(proposal.putAll("audience", options));
  }

  private static boolean isOnePersons(InteractionTable table, Contents contents) {
    return table.isOnePersons() || (table.isKnownHistory() && contents.users() == 1);
  }

  /** What the user has said of this stands. */
  private void add(ToldProposal told, Proposal proposal) {
    if (options.has("told") || options.has("holdOut")) {
      return;
    }
    if (told.holdOut() != null) {
      proposal.put("audience.holdOut", told.holdOut(), "only this last part is scored");
    }
    if (told.told() != null) {
      proposal.putYaml("audience.told", told.told(), "what you know of your listeners");
    }
    notes.add(
        "the scenario assumes that "
            + told.assumption()
            + "; to tell policies all the tastes that they are scored on, use --set"
            + " audience.told=everything");
  }

  /** Shows the count too, which the table of plays in the same file has. */
  private TableReport withCount(TableReport log) {
    InteractionTable counted = plays.table();
    TableReport table = counted == null || counted.isReshaped() ? null : counted.summary();
    if (table == null) {
      return log;
    }
    List<ColumnUse> columns = new ArrayList<>();
    for (ColumnUse column : log.columns()) {
      ColumnUse other = table.columns().get(column.number() - 1);
      String reason = other.reason() + "; only a table of plays uses it";
      columns.add(
          column.role() == null && "count".equals(other.role())
              ? new ColumnUse(other.number(), other.heading(), other.looks(), other.role(), reason)
              : column);
    }
    return log.with(columns, log.roles());
  }

  /** A reshaped table's columns are fixed, and are not the file's. */
  private static void nameColumns(Proposal proposal, InteractionTable table, Set<String> roles) {
    for (TableReport.RoleUse role : table.summary().roles()) {
      if (role.chosen() != null && roles.contains(role.name()) && !table.isReshaped()) {
        proposal.put(role.field(), role.chosen().value());
      }
    }
  }
}
