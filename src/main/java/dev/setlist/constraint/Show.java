package dev.setlist.constraint;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.OpenTimes;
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

/** Within the spans, only items of some groups start. */
public record Show(String by, List<String> groups, Spans spans) implements OpenTimes {
  public Show {
    groups = List.copyOf(groups);
  }

  /** The items that are not of the show. */
  @Override
  public boolean appliesTo(Item item) {
    for (String group : groups) {
      if (item.isIn(by, group)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean isOpenAt(long step) {
    return !spans.contains(step);
  }

  @Override
  public long nextOpen(long step) {
    return spans.nextOutside(step);
  }

  /** Registers the constraint {@code show}. */
  public static final class Type extends AbstractConstraintType<Show> {
    public Type() {
      super(
          Show.class,
          "show",
          "gives some times to the items of some groups alone",
          "{type: show, by: genre, groups: [jazz], spans: [[1, 3]]}",
          Field.required("by", Schema.TEXT, "The heading of the groups."),
          Field.required("groups", Schema.listOf(Schema.ID), "The groups whose items may start."),
          SpansField.WHEN,
          SpansField.SPANS);
    }

    @Override
    public Show read(Node node, StepParser steps) {
      return new Show(
          node.get("by").text(),
          SpansField.list(node.get("groups"), Limits.GROUPS, Node::text),
          SpansField.read(node, steps));
    }

    @Override
    public void write(Show show, FieldWriter out) {
      out.put("by", show.by());
      out.put("groups", show.groups());
      SpansField.write(show.spans(), out);
    }

    @Override
    public Show listedBefore(Show show, long end) {
      return new Show(show.by(), show.groups(), show.spans().listedBefore(end));
    }

    @Override
    public String sentence(Show show, Phrases phrases) {
      return "Only items whose "
          + show.by()
          + " is "
          + String.join(" or ", show.groups())
          + " start "
          + phrases.spans(show.spans());
    }

    @Override
    public Optional<NamedGroups> namedGroups(Show show) {
      return Optional.of(new NamedGroups(show.by(), show.groups()));
    }

    @Override
    public Optional<String> problem(Show show, Phrases phrases, long end) {
      return SpansField.problem(show.spans(), end);
    }

    @Override
    public Optional<RuleForm> form() {
      return Optional.of(
          new RuleForm(
              "Add a show",
              "{by: genre, spans: [[0, 20]]}",
              "{by: genre, when: 8pm-10pm}",
              List.of(
                  new Label("by", "Heading"),
                  new Label("groups", "Only these groups", "jazz, blues"),
                  new Label("when", "On"))));
    }
  }
}
