package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.TimeOfDay;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.explicit.RunLength;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.StepParser;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a scenario's {@code timeZone}, {@code length} and {@code played}. */
final class CalendarFields {
  private CalendarFields() {}

  static ZoneId zone(Node node) {
    String name = node.text();
    try {
      return ZoneId.of(name);
    } catch (DateTimeException unknown) {
      String city =
          "/"
              + name.substring(name.lastIndexOf('/') + 1)
                  .replace(' ', '_')
                  .toLowerCase(Locale.ROOT);
      throw node.error(
          "must be a time zone such as Europe/Berlin, not "
              + Spelling.quote(name)
              + ZoneId.getAvailableZoneIds().stream()
                  .filter(id -> id.toLowerCase(Locale.ROOT).endsWith(city))
                  .sorted()
                  .findFirst()
                  .map(id -> "; did you mean " + id + "?")
                  .orElse(""));
    }
  }

  static void requireStart(Node zone, @Nullable StepClock clock) {
    if (!zone.isNull() && (clock == null || clock.start().isEmpty())) {
      throw zone.error("needs a start, such as 2026-03-02T00:00");
    }
  }

  /** Also lists the rules' calendars if the run's end is known, so that its export is the same. */
  static Scenario addTo(Scenario scenario, Node root, DataFiles files) {
    Scenario timed = root.get("constraints").locate(() -> ConstraintTypes.forPlayer(scenario));
    Scenario read = withPlayed(withLength(timed, root.get("length")), root.get("played"));
    if (!files.skipsUnknownEntries()) {
      requirePinsAfterStart(read, root);
    }
    boolean ends =
        read.length().isPresent()
            || (!read.drawsDemands() && !root.get("open").or(false, Node::flag));
    if (!ends || !ConstraintTypes.followsCalendar(read)) {
      return read;
    }
    return root.get("constraints")
        .locate(() -> ConstraintTypes.listedBefore(read, RunLength.end(read, read.demands())));
  }

  /** A time of day before the start means the next day's, which a short run never reaches. */
  private static void requirePinsAfterStart(Scenario scenario, Node root) {
    boolean mayGoOn = scenario.isEndless() || root.get("open").or(false, Node::flag);
    if (scenario.clock().isEmpty() || (mayGoOn && scenario.length().isEmpty())) {
      return;
    }
    Phrases phrases = new Phrases(scenario);
    for (int index = 0; index < scenario.allConstraints().size(); index++) {
      Node at = root.get("constraints").elements().get(index).get("at");
      if (scenario.allConstraints().get(index) instanceof DueTimes pin
          && TimeOfDay.isOne(at)
          && TimeOfDay.secondOfDay(at.text())
              < scenario.clock().get().startTimeOfDay().toSecondOfDay()
          && pin.nextDue(-1) >= RunLength.end(scenario, scenario.demands())) {
        throw at.error(
            at.text()
                + " is before the start, "
                + phrases.time(0)
                + ", and the run ends before that time comes again, so the pin would never play");
      }
    }
  }

  private static Scenario withLength(Scenario scenario, Node length) {
    if (length.isNull()) {
      return scenario;
    }
    int steps = TimeOfDay.readLength(length, new StepParser(scenario.clock().orElse(null)));
    return length.locate(() -> scenario.withLength(steps));
  }

  private static Scenario withPlayed(Scenario scenario, Node played) {
    if (played.isNull()) {
      return scenario;
    }
    List<Pick> picks =
        scenario.model() == Model.ITEM_ARRIVING
            ? List.of()
            : played.list(pick -> pick(pick.only("step", "item"), scenario));
    return played.locate(() -> scenario.withPlayed(picks));
  }

  private static Pick pick(Node pick, Scenario scenario) {
    String id = pick.get("item").text();
    int index = scenario.catalog().indexOf(id);
    if (index < 0 && scenario.pool().isEmpty()) {
      throw pick.get("item").error(Spelling.quote(id) + " is not in the catalog");
    }
    long step = pick.get("step").wholeNumber(-Limits.STEPS * 1_000L, -1);
    return new Pick(step, index < 0 ? Item.of(id) : scenario.catalog().get(index), 0, 0);
  }
}
