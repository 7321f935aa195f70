package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Hours;
import dev.setlist.model.Limits;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Spans;
import dev.setlist.model.StepClock;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.NamedGroups;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.RuleForm.Label;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;

/** The type of {@link Hours} and {@link SpanHours}. */
public final class HoursType extends AbstractConstraintType<OpenTimes> {
  public HoursType() {
    super(
        OpenTimes.class,
        "hours",
        "lets the items of a group start only at certain times of day",
        "{type: hours, by: genre, group: rock, from: 3, until: 1, every: 4}",
        Field.required("by", Schema.TEXT, "The heading of the group."),
        Field.required("group", Schema.ID, "The group whose items are restricted."),
        SpansField.WHEN,
        SpansField.SPANS,
        Field.optional(
            "from", TimeOfDay.OR_STEPS, "When its items may first start in each period."),
        Field.optional("until", TimeOfDay.OR_STEPS, "When they may no longer start."),
        Field.optional(
            "every",
            Schema.STEPS,
            "The length of the period. Default: a day, if there is a clock."));
  }

  @Override
  public boolean handles(AnyConstraint constraint) {
    return constraint instanceof Hours || constraint instanceof SpanHours;
  }

  @Override
  public OpenTimes read(Node node, StepParser steps) {
    String by = node.get("by").text();
    String group = node.get("group").text();
    if (node.has("spans") || node.has("when")) {
      SpansField.refuseBeside(node, node.has("spans") ? "spans" : "when", "from", "until", "every");
      return new SpanHours(by, group, SpansField.read(node, steps));
    }
    for (Node end : List.of(node.get("from"), node.get("until"))) {
      if (TimeOfDay.isOnCalendar(end) && !TimeOfDay.isOne(end)) {
        throw end.error(
            "must be steps or a time of day; for days, use when, as in when: Mon-Fri 06:00-09:00");
      }
    }
    Node every = node.get("every");
    boolean byClock = TimeOfDay.isOne(node.get("from")) || TimeOfDay.isOne(node.get("until"));
    int from = (int) TimeOfDay.readStep(node.get("from"), steps, Limits.STEPS);
    int until = (int) TimeOfDay.readStep(node.get("until"), steps, Limits.STEPS);
    int period =
        every.isNull() && steps.clock().isPresent()
            ? TimeOfDay.stepsPerDay(every, steps)
            : steps.count(every, 1);
    if (byClock && period != TimeOfDay.stepsPerDay(every, steps)) {
      throw every.error("must be a day when from or until is a time of day");
    }
    if (byClock && from == until) {
      throw node.error("from and until are the same time of day, which could mean always or never");
    }
    StepClock clock = steps.clock().filter(each -> each.timeZone().isPresent()).orElse(null);
    if (clock == null || !byClock) {
      return new Hours(by, group, from, until, period);
    }
    CalendarEntry entry =
        CalendarEntry.between(
            day -> true,
            secondOfDay(node.get("from"), from, clock),
            secondOfDay(node.get("until"), until, clock));
    String words = "from " + node.get("from").text() + " to " + node.get("until").text();
    return new SpanHours(
        by, group, Spans.following(new WallCalendar(List.of(entry), clock), words));
  }

  private static int secondOfDay(Node node, int step, StepClock clock) {
    return TimeOfDay.isOne(node)
        ? TimeOfDay.secondOfDay(node.text())
        : clock.wallTime(step).toLocalTime().toSecondOfDay();
  }

  @Override
  public OpenTimes listedBefore(OpenTimes either, long end) {
    return either instanceof SpanHours hours
        ? new SpanHours(hours.by(), hours.group(), hours.spans().listedBefore(end))
        : either;
  }

  @Override
  public void write(OpenTimes either, FieldWriter out) {
    out.put("by", named(either).heading());
    out.put("group", named(either).groups().get(0));
    if (!(either instanceof Hours hours)) {
      SpansField.write(((SpanHours) either).spans(), out);
      return;
    }
    out.put("from", hours.from());
    out.put("until", hours.until());
    out.put("every", hours.every());
  }

  @Override
  public String sentence(OpenTimes either, Phrases phrases) {
    String start =
        "Items whose "
            + named(either).heading()
            + " is "
            + named(either).groups().get(0)
            + " start only ";
    if (!(either instanceof Hours hours)) {
      return start + phrases.spans(((SpanHours) either).spans());
    }
    StepClock clock = phrases.scenario().clock().orElse(null);
    if (clock != null && clock.seconds(hours.every()) == TimeOfDay.DAY_SECONDS) {
      return start
          + "from "
          + timeOfDay(hours.from(), clock)
          + " to "
          + timeOfDay(hours.until(), clock);
    }
    String part = phrases.length(hours.from()) + " to " + phrases.length(hours.until());
    return start + "from " + part + " into every " + phrases.length(hours.every());
  }

  private static LocalTime timeOfDay(long step, StepClock clock) {
    return clock.startTimeOfDay().plusSeconds(Math.round(clock.seconds(step)));
  }

  @Override
  public Optional<NamedGroups> namedGroups(OpenTimes either) {
    return Optional.of(named(either));
  }

  private static NamedGroups named(OpenTimes either) {
    return either instanceof Hours hours
        ? new NamedGroups(hours.by(), List.of(hours.group()))
        : new NamedGroups(((SpanHours) either).by(), List.of(((SpanHours) either).group()));
  }

  @Override
  public Optional<RuleForm> form() {
    return Optional.of(
        new RuleForm(
            "Limit the hours",
            "{by: genre, from: 0, until: 50, every: 100}",
            "{by: genre, when: 6pm-11pm}",
            List.of(
                new Label("by", "Heading"),
                new Label("group", "Group"),
                new Label("when", "Play on"),
                new Label("from", "Play from"),
                new Label("until", "Until"),
                new Label("every", "In every"))));
  }
}
