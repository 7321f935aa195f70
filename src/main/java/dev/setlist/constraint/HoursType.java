package dev.setlist.constraint;

import dev.setlist.model.Hours;
import dev.setlist.model.Limits;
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

/** The type of {@link Hours}. */
public final class HoursType extends AbstractConstraintType<Hours> {
  public HoursType() {
    super(
        Hours.class,
        "hours",
        "lets the items of a group start only at certain times of day",
        "{type: hours, by: genre, group: rock, from: 3, until: 1, every: 4}",
        Field.required("by", Schema.TEXT, "The heading of the group."),
        Field.required("group", Schema.ID, "The group whose items are restricted."),
        Field.required(
            "from", TimeOfDay.OR_STEPS, "When its items may first start in each period."),
        Field.required("until", TimeOfDay.OR_STEPS, "When they may no longer start."),
        Field.optional(
            "every",
            Schema.STEPS,
            "The length of the period. Default: a day, if there is a clock."));
  }

  @Override
  public Hours read(Node node, StepParser steps) {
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
    return new Hours(node.get("by").text(), node.get("group").text(), from, until, period);
  }

  @Override
  public void write(Hours hours, FieldWriter out) {
    out.put("by", hours.by());
    out.put("group", hours.group());
    out.put("from", hours.from());
    out.put("until", hours.until());
    out.put("every", hours.every());
  }

  @Override
  public String sentence(Hours hours, Phrases phrases) {
    String start = "Items whose " + hours.by() + " is " + hours.group() + " start only from ";
    StepClock clock = phrases.scenario().clock().orElse(null);
    if (clock != null && clock.seconds(hours.every()) == TimeOfDay.DAY_SECONDS) {
      return start + timeOfDay(hours.from(), clock) + " to " + timeOfDay(hours.until(), clock);
    }
    String part = phrases.length(hours.from()) + " to " + phrases.length(hours.until());
    return start + part + " into every " + phrases.length(hours.every());
  }

  private static LocalTime timeOfDay(long step, StepClock clock) {
    return clock.startTimeOfDay().plusSeconds(Math.round(clock.seconds(step)));
  }

  @Override
  public Optional<NamedGroups> namedGroups(Hours hours) {
    return Optional.of(new NamedGroups(hours.by(), List.of(hours.group())));
  }

  @Override
  public Optional<RuleForm> form() {
    return Optional.of(
        new RuleForm(
            "Limit the hours",
            "{by: genre, from: 0, until: 50, every: 100}",
            "{by: genre, from: '18:00', until: '23:00'}",
            List.of(
                new Label("by", "Heading"),
                new Label("group", "Group"),
                new Label("from", "Play from"),
                new Label("until", "Until"),
                new Label("every", "In every"))));
  }
}
