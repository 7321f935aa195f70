package dev.setlist.constraint;

import dev.setlist.model.Constraint.Cooldown;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.RuleForm.Label;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** The type of {@link Cooldown}. */
public final class CooldownType extends AbstractConstraintType<Cooldown> {
  public CooldownType() {
    super(
        Cooldown.class,
        "cooldown",
        "a minimum gap between two placements of an item",
        "{type: cooldown, steps: 2}",
        Field.required(
            "steps",
            Schema.STEPS,
            "The minimum number of other steps between two placements of an item."));
  }

  @Override
  public Cooldown read(Node node, StepParser steps) {
    return new Cooldown(steps.count(node.get("steps"), 0));
  }

  @Override
  public void write(Cooldown cooldown, FieldWriter out) {
    out.put("steps", cooldown.steps());
  }

  @Override
  public Cooldown withMargin(Cooldown cooldown, int steps) {
    return new Cooldown(cooldown.steps() + steps);
  }

  @Override
  public String sentence(Cooldown cooldown, Phrases phrases) {
    return "At least " + phrases.length(cooldown.steps()) + " between two plays of an item";
  }

  @Override
  public Optional<GroupLimit> groupLimit(Cooldown cooldown) {
    return Optional.of(new GroupLimit.EachItemOnce(cooldown.steps() + 1));
  }

  @Override
  public Optional<RuleForm> form() {
    List<Label> labels = List.of(new Label("steps", "Not again for"));
    return Optional.of(new RuleForm("Keep repeats apart", "{steps: 20}", "{steps: 2h}", labels));
  }
}
