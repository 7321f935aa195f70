package dev.setlist.constraint;

import dev.setlist.model.Limits;
import dev.setlist.model.Spans;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Reads and writes when a rule applies: {@code spans} of steps, or {@code when} and {@code every}.
 */
final class SpansField {
  static final long MAX_STEP = Long.MAX_VALUE / 4;

  static final Field SPANS =
      Field.optional(
          "spans",
          Schema.listOf(Schema.listOf(Schema.STEPS).with("minItems", 2).with("maxItems", 2)),
          "Pairs of a first step and the step after the last, in place of when.");
  static final Field WHEN =
      Field.optional(
          "when",
          Schema.anyOf(Schema.TEXT, Schema.listOf(Schema.TEXT)),
          "Days and times, such as Mon-Fri 6am-9am, Sun 22:00-02:00 or 2026-12-24.");
  static final Field EVERY =
      Field.optional(
          "every", Schema.STEPS, "Starts a new span this often, such as each hour or day.");

  static final int MAX_ENTRIES = 10_000;
  private static final int DAY = TimeOfDay.DAY_SECONDS;

  /** Spans of one length, one after the other. */
  private record Periodic(long length) implements Spans.Source {
    @Override
    public List<Spans.Span> near(long from, long until) {
      return LongStream.rangeClosed(from / length, until / length)
          .mapToObj(n -> new Spans.Span(n * length, (n + 1) * length))
          .toList();
    }

    @Override
    public long pageSteps() {
      return 256 * length;
    }
  }

  private SpansField() {}

  /** Reads a rule's {@code spans}, or its {@code when} and {@code every}. It must have one. */
  static Spans read(Node rule, StepParser steps) {
    Node every = rule.get("every");
    if (rule.has("spans")) {
      refuseBeside(rule, "spans", "when", "every");
      return Spans.of(list(rule.get("spans"), Limits.TIMES, span -> span(span, steps)));
    }
    if (every.isNull()) {
      if (!rule.has("when")) {
        throw rule.get("when")
            .error("is missing; give days and times such as Sun 20:00-22:00, or spans of steps");
      }
      return when(rule.get("when"), steps);
    }
    int length = steps.count(every, 1);
    String words =
        "in every " + every.text() + (StepParser.seconds(every).isPresent() ? "" : " steps");
    long seconds = TimeOfDay.wholeSeconds(every);
    if (rule.has("when")) {
      if (seconds < 60) {
        throw every.error("must be a length of time from 1m up when it goes with when");
      }
      StepClock clock = steps.requireClock(every);
      List<CalendarEntry> parts =
          entries(rule.get("when"), clock).stream()
              .flatMap(entry -> entry.split(seconds))
              .limit(MAX_ENTRIES + 1L)
              .toList();
      every.locate(
          () -> Limits.check("the number of spans in a day", parts.size(), 0, MAX_ENTRIES));
      if (seconds > DAY) {
        throw every.error("must be at most 1d when it goes with when");
      }
      return Spans.following(
          new WallCalendar(parts, clock), words + " of " + words(rule.get("when")));
    }
    if (seconds < 60 || (seconds % DAY != 0 && DAY % seconds != 0)) {
      return Spans.following(new Periodic(length), words);
    }
    StepClock clock = steps.requireClock(every);
    Predicate<LocalDate> days =
        CalendarEntry.everyFrom(clock.wallTime(0).toLocalDate(), Math.max(1, seconds / DAY));
    return Spans.following(
        new WallCalendar(
            new CalendarEntry(days, 0, Math.max(DAY, seconds)).split(seconds).toList(), clock),
        words);
  }

  static Spans when(Node when, StepParser steps) {
    StepClock clock = steps.requireClock(when);
    return Spans.following(new WallCalendar(entries(when, clock), clock), words(when));
  }

  private static List<CalendarEntry> entries(Node when, StepClock clock) {
    return oneOrMore(when).stream().map(entry -> CalendarEntry.range(entry, clock)).toList();
  }

  /** A text may hold several entries, with semicolons between them. */
  static List<Node> oneOrMore(Node node) {
    List<Node> entries = new ArrayList<>();
    for (Node each : node.isList() ? node.elements() : List.of(node)) {
      for (String text : each.text().split(";", -1)) {

        entries.add(each.withText(text.strip()));
      }
    }
    node.locate(() -> Limits.check("the number of entries", entries.size(), 1, MAX_ENTRIES));
    return entries;
  }

  static String words(Node when) {
    return Phrases.some(oneOrMore(when), Node::text);
  }

  static <T> List<T> list(Node node, int max, Function<Node, T> reader) {
    int size = node.elements().size();
    node.locate(() -> Limits.check("the number of entries", size, 0, max));
    return node.list(reader);
  }

  private static Spans.Span span(Node node, StepParser steps) {
    if (!node.isList() || node.elements().size() != 2) {
      throw node.error("must be a pair [from, until], not " + node.written());
    }
    long from = TimeOfDay.readStep(node.elements().get(0), steps, MAX_STEP);
    long until = TimeOfDay.readStep(node.elements().get(1), steps, MAX_STEP);
    if (until < from) {
      throw node.error("ends before it starts: " + node.written());
    }
    return new Spans.Span(from, until);
  }

  static void refuseBeside(Node rule, String field, String... others) {
    for (String other : others) {
      if (rule.has(other)) {
        throw rule.get(other).error("does not go with " + field + "; give one or the other");
      }
    }
  }

  static void write(Spans spans, FieldWriter out) {
    out.put(
        "spans", spans.list().stream().map(span -> List.of(span.from(), span.until())).toList());
  }

  /** The problem of a rule whose spans all lie outside the run. */
  static Optional<String> problem(Spans spans, long end) {
    return spans.nextInside(0) < end
        ? Optional.empty()
        : Optional.of("never applies: none of its times is within the run");
  }
}
