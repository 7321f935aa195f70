package dev.setlist.constraint;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Spans;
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
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** At least so many items of a group start within each span, as far as the other rules allow. */
public record Minimum(String by, String group, int min, Spans spans) implements RequiredStarts {
  @Override
  public boolean counts(Item item) {
    return item.isIn(by, group);
  }

  /** Registers the constraint {@code minimum}. */
  public static final class Type extends AbstractConstraintType<Minimum> {
    public Type() {
      super(
          Minimum.class,
          "minimum",
          "at least so many starts of a group in each span, whether or not anyone gains",
          "{type: minimum, by: genre, group: jazz, min: 1, spans: [[0, 3]]}",
          Field.required("by", Schema.TEXT, "The heading of the group."),
          Field.required("group", Schema.ID, "The group whose starts count."),
          Field.required(
              "min", Schema.wholeNumber(0, Limits.STEPS), "How many starts each span needs."),
          SpansField.EVERY,
          SpansField.WHEN,
          SpansField.SPANS);
    }

    @Override
    public Minimum read(Node node, StepParser steps) {
      if (Stream.of("spans", "when", "every").noneMatch(node::has)) {
        throw node.get("every")
            .error("is missing; give a length such as 1d, or else when or spans");
      }
      return new Minimum(
          node.get("by").text(),
          node.get("group").text(),
          node.get("min").count(0, Limits.STEPS),
          SpansField.read(node, steps));
    }

    @Override
    public void write(Minimum minimum, FieldWriter out) {
      out.put("by", minimum.by());
      out.put("group", minimum.group());
      out.put("min", minimum.min());
      SpansField.write(minimum.spans(), out);
    }

    @Override
    public Minimum listedBefore(Minimum minimum, long end) {
      return new Minimum(
          minimum.by(), minimum.group(), minimum.min(), minimum.spans().listedBefore(end));
    }

    @Override
    public String sentence(Minimum minimum, Phrases phrases) {
      return "At least "
          + minimum.min()
          + " whose "
          + minimum.by()
          + " is "
          + minimum.group()
          + " "
          + phrases.spans(minimum.spans());
    }

    @Override
    public Optional<NamedGroups> namedGroups(Minimum minimum) {
      return Optional.of(new NamedGroups(minimum.by(), List.of(minimum.group())));
    }

    @Override
    public Optional<String> problem(Minimum minimum, Phrases phrases, long end) {
      return SpansField.problem(minimum.spans(), end);
    }

    @Override
    public Optional<RuleForm> form() {
      return Optional.of(
          new RuleForm(
              "Ask for a minimum",
              "{by: genre, min: 2, every: 100}",
              "{by: genre, min: 6, every: 1d}",
              List.of(
                  new Label("by", "Heading"),
                  new Label("group", "Group"),
                  new Label("min", "At least"),
                  new Label("every", "In every"),
                  new Label("when", "On", "Always"))));
    }
  }
}
