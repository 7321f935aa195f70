package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.Node;
import dev.setlist.spi.Rule;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** The type of {@link Pin}. */
public final class PinType implements ConstraintType<Pin> {

  @Override
  public String name() {
    return "pin";
  }

  @Override
  public String summary() {
    return "places an item at fixed times, such as news every hour";
  }

  @Override
  public String example() {
    return "{type: pin, item: a, at: 1, every: 4}";
  }

  @Override
  public List<Field> fields() {
    return List.of(
        Field.required("item", Schema.ID, "The id of a listed item."),
        Field.optional("at", TimeOfDay.OR_STEPS, "When it first falls due. Default 0."),
        Field.optional("every", Schema.STEPS, "How often it falls due. Default: once."));
  }

  @Override
  public Class<Pin> constraintClass() {
    return Pin.class;
  }

  @Override
  public boolean dependsOnHistory() {
    return false;
  }

  @Override
  public Pin read(Node node, StepParser steps) {
    return new Pin(
        node.get("item").text(),
        node.get("at").or(0L, at -> TimeOfDay.readStep(at, steps, Long.MAX_VALUE / 2)),
        steps.countOr(node.get("every"), 0, 1));
  }

  @Override
  public void write(Pin pin, FieldWriter out) {
    out.put("item", pin.item());
    out.put("at", pin.at());
    if (pin.every() > 0) {
      out.put("every", pin.every());
    }
  }

  @Override
  public Optional<Rule> newRule(Pin pin, Scenario scenario) {
    int index = scenario.listsItems() ? scenario.catalog().indexOf(pin.item()) : -1;
    if (index < 0) {
      throw new BadInputException(
          "the pinned item " + Spelling.quote(pin.item()) + " must be listed in items");
    }
    Item item = scenario.catalog().get(index);
    if (item.from() > 0 || item.until() < Long.MAX_VALUE) {
      throw new BadInputException(
          "the pinned item "
              + Spelling.quote(pin.item())
              + " cannot have from or until; the pin says when it plays");
    }
    return Optional.of(new PinRule(pin, index));
  }

  private static final class PinRule implements ForcingRule {
    private final int item;
    private final int every;
    private long due;

    PinRule(Pin pin, int item) {
      this.item = item;
      every = pin.every();
      due = pin.at();
    }

    @Override
    public boolean allows(int other, long step) {
      return other != item;
    }

    @Override
    public int item() {
      return item;
    }

    @Override
    public long dueStep() {
      return due;
    }

    /** One placement settles every time that has fallen due so far. */
    @Override
    public void forced(long step) {
      due = every == 0 ? Long.MAX_VALUE : step + every - (step - due) % every;
    }

    @Override
    public double[] save() {
      return new double[] {(double) due};
    }

    @Override
    public void restore(double[] saved) {
      due = (long) saved[0];
    }
  }
}
