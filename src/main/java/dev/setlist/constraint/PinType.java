package dev.setlist.constraint;

import dev.setlist.model.Pin;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.RuleForm.Label;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** The type of {@link Pin}. */
public final class PinType extends AbstractConstraintType<Pin> {
  public PinType() {
    super(
        Pin.class,
        "pin",
        "places an item at fixed times, such as news every hour",
        "{type: pin, item: a, at: 1, every: 4}",
        Field.required("item", Schema.ID, "The id of a listed item."),
        Field.optional("at", TimeOfDay.OR_STEPS, "When it first falls due. Default 0."),
        Field.optional("every", Schema.STEPS, "How often it falls due. Default: once."));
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
  public String sentence(Pin pin, Phrases phrases) {
    String first = phrases.labels().apply(pin.item()) + " is pinned to " + phrases.time(pin.at());
    return pin.every() == 0
        ? first
        : first + ", and every " + phrases.length(pin.every()) + " after that";
  }

  @Override
  public Optional<String> problem(Pin pin, Phrases phrases, long end) {
    if (pin.at() < end) {
      return Optional.empty();
    }
    String due = "never plays: it falls due at " + phrases.time(pin.at());
    return Optional.of(due + ", and the run ends at " + phrases.time(end));
  }

  @Override
  public Optional<RuleForm> form() {
    return Optional.of(
        new RuleForm(
            "Pin an item",
            "{item: news, every: 20}",
            "{item: news, every: 1h}",
            List.of(
                new Label("item", "Item"),
                new Label("at", "First at", "The start"),
                new Label("every", "Again every", "Never"))));
  }
}
