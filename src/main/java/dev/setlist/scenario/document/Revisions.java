package dev.setlist.scenario.document;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.Locks;
import dev.setlist.constraint.TimeOfDay;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.BadInputException;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The changes of fields that turn a scenario into one that goes on from a run of it. Each is a
 * field's name and its value, as {@link ScenarioDocument#with} takes them.
 */
public final class Revisions {
  private static final ObjectWriter JSON =
      new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

  private Revisions() {}

  /**
   * Fills in a sequence around its locks.
   *
   * @param scenario what the document resolved to, under the policy that made the sequence
   * @param kept the sequence without the picks that were taken out
   * @param locks in place of all of the scenario's own
   */
  public static Map<String, String> edited(
      ScenarioDocument document,
      Scenario scenario,
      List<@Nullable Item> sequence,
      List<@Nullable Item> kept,
      NavigableMap<Long, String> locks) {
    // A rule whose locks all stay is left as it was written, which may be as times of the week.
    NavigableMap<Long, String> added = new TreeMap<>(locks);
    List<Object> rules = new ArrayList<>();
    List<Node> written = constraintsOf(document);
    for (int i = 0; i < written.size(); i++) {
      if (scenario.allConstraints().get(i) instanceof FixedStarts own) {
        if (!locks.entrySet().containsAll(own.picks().entrySet()) || isInSteps(written.get(i))) {
          continue;
        }
        added.keySet().removeAll(own.picks().keySet());
      }
      rules.add(PostedScenario.plain(written.get(i)));
    }
    if (!added.isEmpty()) {
      rules.add(fieldsOf(Locks.fixing(added)));
    }
    return new TreeMap<>(
        Map.of(
            "constraints", json(rules),
            "policy", EditedPolicy.nameFor(scenario.policy()),
            "race", "[]",
            "lists",
                json(
                    new TreeMap<>(
                        Map.of(
                            EditedPolicy.EARLIER,
                            EditedPolicy.listOf(sequence),
                            EditedPolicy.KEPT,
                            EditedPolicy.listOf(kept))))));
  }

  /** Why no run can follow one of this scenario, or empty if one can. */
  public static Optional<String> whyNoneFollows(Scenario scenario) {
    if (scenario.clock().flatMap(StepClock::start).isEmpty()) {
      return Optional.of("the next week needs a date: give the scenario stepSeconds and start");
    }
    return scenario.pool().isPresent() || !scenario.listsItems()
        ? Optional.of(
            "plays are carried over only if the scenario lists its items, and has no pool")
        : Optional.empty();
  }

  /**
   * Starts where a sequence ends, with its plays carried over. That is at the scenario's length, or
   * else after the nearest whole number of days. Locks to steps are left behind.
   */
  public static Map<String, String> following(
      ScenarioDocument document, Scenario scenario, List<@Nullable Item> sequence) {
    StepClock clock = scenario.clock().orElseThrow();
    long days = Math.max(1, Math.round(clock.seconds(sequence.size()) / TimeOfDay.DAY_SECONDS));
    long end =
        scenario.length().isPresent()
            ? scenario.length().getAsInt()
            : clock.stepAt(clock.wallTime(0).plusDays(days));
    List<Node> written = constraintsOf(document);
    List<Object> rules =
        IntStream.range(0, written.size())
            .filter(
                i ->
                    !(scenario.allConstraints().get(i) instanceof FixedStarts
                        && isInSteps(written.get(i))))
            .mapToObj(i -> PostedScenario.plain(written.get(i)))
            .toList();
    Map<String, String> fields =
        new TreeMap<>(
            Map.of("start", clock.timeOf(end), "played", json(played(scenario, sequence, end))));
    Node audience = document.root().get("audience");
    if (!audience.isNull()
        && !audience.get("size").written().equals("endless")
        && Audiences.REGISTRY.named(audience.get("type")).takesTiming()) {
      // If the same people came at the same times, the schedule would be nearly the same too.
      long day = clock.wallTime(end).toLocalDate().toEpochDay();
      fields.put("audience.draw", Long.toString(1 + Math.abs(day)));
    }
    if (rules.size() < written.size()) {
      fields.put("constraints", json(rules));
    }
    if (!scenario.lists().isEmpty()) {
      fields.put("lists", "{}");
    }
    return fields;
  }

  /** The plays that some window still holds, and each item's last. */
  private static List<Map<String, Object>> played(
      Scenario scenario, List<@Nullable Item> sequence, long end) {
    List<Pick> picks = new ArrayList<>(scenario.played());
    for (int step = 0; step < Math.min(end, sequence.size()); step++) {
      if (sequence.get(step) != null) {
        picks.add(new Pick(step, sequence.get(step), 0, 0));
      }
    }
    int window =
        ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit).stream()
            .mapToInt(GroupLimit::window)
            .max()
            .orElse(0);
    Set<String> pinned = scenario.pinnedItems();
    Set<String> seen = new HashSet<>();
    List<Map<String, Object>> played = new ArrayList<>();
    for (int i = picks.size() - 1; i >= 0; i--) {
      String id = requireNonNull(picks.get(i).item()).id();
      long step = picks.get(i).step() - end;
      if (!pinned.contains(id) && (seen.add(id) || step + window > 0)) {
        played.add(new TreeMap<>(Map.of("step", step, "item", id)));
      }
    }
    Collections.reverse(played);
    return played;
  }

  private static List<Node> constraintsOf(ScenarioDocument document) {
    return document.root().get("constraints").or(List.of(), Node::elements);
  }

  /** Whether the constraint can be read with no clock. */
  private static boolean isInSteps(Node constraint) {
    try {
      ConstraintTypes.read(constraint, new StepParser(null));
      return true;
    } catch (BadInputException needsClock) {
      return false;
    }
  }

  private static Map<String, Object> fieldsOf(AnyConstraint constraint) {
    ConstraintType<AnyConstraint> type = ConstraintTypes.of(constraint);
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("type", type.name()));
    type.write(constraint, fields::put);
    return fields;
  }

  /** The value is read as YAML, which allows fewer characters than JSON does. */
  private static String json(Object value) {
    try {
      return JSON.writeValueAsString(value).replace("\177", "\\u007f");
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
