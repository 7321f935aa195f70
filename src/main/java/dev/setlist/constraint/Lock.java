package dev.setlist.constraint;

import dev.setlist.model.FixedStarts;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Starts items at exact steps. */
public record Lock(NavigableMap<Long, String> picks) implements FixedStarts {
  public Lock {
    picks = Collections.unmodifiableNavigableMap(new TreeMap<>(picks));
  }

  /** Registers the constraint {@code lock}. */
  public static final class Type extends AbstractConstraintType<Lock> {
    public Type() {
      super(
          Lock.class,
          "lock",
          "starts items at exact times, whatever the other rules say",
          "{type: lock, picks: [{step: 1, item: a}]}",
          Field.required(
              "picks",
              Schema.listOf(
                  new Schema(
                      Map.of(
                          "type",
                          "object",
                          "properties",
                          Map.of("step", TimeOfDay.OR_STEPS, "item", Schema.ID),
                          "required",
                          List.of("step", "item"),
                          "additionalProperties",
                          false))),
              "Each has an item, and a step or a time such as Sun 20:00."));
    }

    @Override
    public Lock read(Node node, StepParser steps) {
      NavigableMap<Long, String> picks = new TreeMap<>();
      for (Node pick :
          SpansField.list(node.get("picks"), Limits.TIMES, pick -> pick.only("step", "item"))) {
        String item = pick.get("item").text();
        String other =
            picks.put(TimeOfDay.readStep(pick.get("step"), steps, SpansField.MAX_STEP), item);
        if (other != null && !other.equals(item)) {
          throw pick.get("step").error(Spelling.quote(other) + " is locked to that step already");
        }
      }
      return new Lock(picks);
    }

    @Override
    public void write(Lock lock, FieldWriter out) {
      out.put(
          "picks",
          lock.picks().entrySet().stream()
              .map(pick -> new TreeMap<>(Map.of("step", pick.getKey(), "item", pick.getValue())))
              .toList());
    }

    @Override
    public String sentence(Lock lock, Phrases phrases) {
      return "Locked: "
          + Phrases.some(
              List.copyOf(lock.picks().entrySet()),
              pick ->
                  phrases.labels().apply(pick.getValue()) + " at " + phrases.time(pick.getKey()));
    }

    @Override
    public Optional<RuleForm> form() {
      return Optional.of(
          new RuleForm(
              "Lock items to times",
              "{}",
              "{}",
              List.of(new RuleForm.Label("picks", "Picks", "{step: Sun 8pm, item: ID}"))));
    }

    @Override
    public Optional<String> problem(Lock lock, Phrases phrases, long end) {
      return Optional.ofNullable(lock.picks().ceilingEntry(end))
          .map(
              pick ->
                  "never plays "
                      + Spelling.quote(pick.getValue())
                      + " at "
                      + phrases.time(pick.getKey())
                      + ": the run ends at "
                      + phrases.time(end));
    }
  }
}
