package dev.setlist.constraint;

import dev.setlist.model.Constraint;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Node;
import dev.setlist.spi.Rule;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** The type of {@link Constraint.Cooldown}. */
public final class CooldownType implements ConstraintType<Constraint.Cooldown> {
  private static final List<Field> FIELDS =
      List.of(
          Field.required(
              "steps",
              Schema.STEPS,
              "The minimum number of other steps between two placements of an item."));

  @Override
  public String name() {
    return "cooldown";
  }

  @Override
  public String summary() {
    return "a minimum gap between two placements of an item";
  }

  @Override
  public String example() {
    return "{type: cooldown, steps: 2}";
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public Class<Constraint.Cooldown> constraintClass() {
    return Constraint.Cooldown.class;
  }

  @Override
  public Constraint.Cooldown read(Node node, StepParser steps) {
    return new Constraint.Cooldown(steps.count(node.get("steps"), 0));
  }

  @Override
  public void write(Constraint.Cooldown cooldown, FieldWriter out) {
    out.put("steps", cooldown.steps());
  }

  @Override
  public Optional<Rule> newRule(Constraint.Cooldown cooldown, Scenario scenario) {
    return Optional.of(
        scenario.pool().isPresent()
            ? new PoolWindowRule(new Limit(cooldown.steps() + 1), scenario.catalog())
            : WindowRule.ofItems(cooldown.steps() + 1));
  }

  @Override
  public Optional<GroupLimit> groupLimit(Constraint.Cooldown cooldown) {
    return Optional.of(new Limit(cooldown.steps() + 1));
  }

  private record Limit(int window) implements GroupLimit {
    @Override
    public String groupOf(Item item) {
      return item.id();
    }

    @Override
    public int limitOf(String id) {
      return 1;
    }
  }
}
