package dev.setlist.constraint;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.OrderedStarts;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Within each span, the n-th item that starts is of the n-th group, going round.
 *
 * @param groups null allows any item
 */
public record GroupPattern(String by, List<@Nullable String> groups, Spans spans)
    implements OrderedStarts {
  private static final Spans WHOLE_RUN = Spans.of(List.of(new Spans.Span(0, Spans.NEVER)));

  public GroupPattern {
    Limits.check("the number of groups", groups.size(), 1, Limits.GROUPS);
    groups = Collections.unmodifiableList(new ArrayList<>(groups));
  }

  @Override
  public int period() {
    return groups.size();
  }

  @Override
  public boolean fits(int position, Item item) {
    String group = groups.get(position);
    return group == null || item.isIn(by, group);
  }

  /** Registers the constraint {@code pattern}. */
  public static final class Type extends AbstractConstraintType<GroupPattern> {
    public Type() {
      super(
          GroupPattern.class,
          "pattern",
          "a format clock: the groups take turns in a given order",
          "{type: pattern, by: genre, groups: [jazz, null], spans: [[0, 4]]}",
          Field.required("by", Schema.TEXT, "The heading of the groups."),
          Field.required(
              "groups",
              Schema.listOf(Schema.anyOf(Schema.ID, new Schema(Map.of("type", "null")))),
              "The group of each item in turn; null for any."),
          SpansField.WHEN,
          SpansField.EVERY,
          SpansField.SPANS);
    }

    @Override
    public GroupPattern read(Node node, StepParser steps) {
      String by = node.get("by").text();
      List<@Nullable String> groups = new ArrayList<>();
      node.get("groups")
          .elements()
          .forEach(group -> groups.add(group.isNull() ? null : group.text()));
      Spans spans =
          Stream.of("spans", "when", "every").anyMatch(node::has)
              ? SpansField.read(node, steps)
              : WHOLE_RUN;
      return node.get("groups").locate(() -> new GroupPattern(by, groups, spans));
    }

    @Override
    public void write(GroupPattern pattern, FieldWriter out) {
      out.put("by", pattern.by());
      out.put("groups", pattern.groups());
      if (!pattern.spans().equals(WHOLE_RUN)) {
        SpansField.write(pattern.spans(), out);
      }
    }

    @Override
    public GroupPattern listedBefore(GroupPattern pattern, long end) {
      return new GroupPattern(pattern.by(), pattern.groups(), pattern.spans().listedBefore(end));
    }

    @Override
    public String sentence(GroupPattern pattern, Phrases phrases) {
      return "By "
          + pattern.by()
          + ", items follow the pattern "
          + pattern.groups().stream()
              .map(group -> group == null ? "any" : group)
              .collect(Collectors.joining(", "))
          + (pattern.spans().equals(WHOLE_RUN) ? "" : " (" + phrases.spans(pattern.spans()) + ")");
    }

    @Override
    public Optional<NamedGroups> namedGroups(GroupPattern pattern) {
      return Optional.of(
          new NamedGroups(
              pattern.by(),
              pattern.groups().stream().flatMap(Stream::ofNullable).distinct().toList()));
    }

    @Override
    public Optional<String> problem(GroupPattern pattern, Phrases phrases, long end) {
      return SpansField.problem(pattern.spans(), end);
    }

    @Override
    public Optional<RuleForm> form() {
      return Optional.of(
          new RuleForm(
              "Follow a pattern",
              "{by: genre}",
              "{by: genre, every: 1h}",
              List.of(
                  new Label("by", "Heading"),
                  new Label("groups", "Groups in turn", "hit, null, jingle"),
                  new Label("when", "On", "Always"),
                  new Label("every", "Start again every", "Never"))));
    }
  }
}
