package dev.setlist.constraint;

import dev.setlist.model.Constraint.Quota;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.NamedGroups;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.RuleForm.Label;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The type of {@link Quota}. */
public final class QuotaType extends AbstractConstraintType<Quota> {
  private static final int LIMITS_SHOWN = 5;
  private static final Label BY = new Label("by", "Of the same");
  private static final Label MAX = new Label("max", "At most");
  private static final Label LIMITS = new Label("limits", "Exceptions");

  public QuotaType() {
    super(
        Quota.class,
        "quota",
        "at most so many items of each group, in the ranking or in a window of steps",
        "{type: quota, by: genre, max: 1, limits: {jazz: 2}, window: 3}",
        Field.required("by", Schema.TEXT, "The heading of the groups."),
        Field.required("max", Schema.wholeNumber(0, Limits.STEPS), "The limit of each group."),
        Field.optional(
            "limits",
            Schema.mapOf(Schema.wholeNumber(0, Limits.STEPS)),
            "Other limits for single groups."),
        Field.optional(
            "window",
            Schema.STEPS,
            "When demands arrive: how many consecutive steps the quota spans."));
  }

  @Override
  public Quota read(Node node, StepParser steps) {
    Map<String, Integer> limits = new HashMap<>();
    node.get("limits")
        .or(Map.<String, Node>of(), Node::fields)
        .forEach((group, limit) -> limits.put(group, limit.count(0, Limits.STEPS)));
    return new Quota(
        node.get("by").text(),
        node.get("max").count(0, Limits.STEPS),
        limits,
        steps.countOr(node.get("window"), 0, 1));
  }

  @Override
  public void write(Quota quota, FieldWriter out) {
    out.put("by", quota.by());
    out.put("max", quota.max());
    if (!quota.limits().isEmpty()) {
      out.put("limits", new TreeMap<>(quota.limits()));
    }
    if (quota.window() > 0) {
      out.put("window", quota.window());
    }
  }

  @Override
  public Quota withMargin(Quota quota, int steps) {
    return new Quota(quota.by(), quota.max(), quota.limits(), quota.window() + steps);
  }

  @Override
  public String sentence(Quota quota, Phrases phrases) {
    String limits =
        new TreeMap<>(quota.limits())
            .entrySet().stream()
                .limit(LIMITS_SHOWN)
                .map(limit -> limit.getValue() + " of " + limit.getKey())
                .collect(Collectors.joining(", "));
    String more = quota.limits().size() > LIMITS_SHOWN ? ", …" : "";
    return (quota.max() >= Limits.STEPS ? "Limits by " : "At most " + quota.max() + " of each ")
        + quota.by()
        + (quota.window() == 0 ? "" : " in any " + phrases.length(quota.window()))
        + (limits.isEmpty() ? "" : " (" + limits + more + ")");
  }

  @Override
  public Optional<NamedGroups> namedGroups(Quota quota) {
    return Optional.of(
        new NamedGroups(quota.by(), quota.limits().keySet().stream().sorted().toList()));
  }

  @Override
  public Optional<RuleForm> form() {
    return Optional.of(
        new RuleForm(
            "Keep a group apart",
            "{by: artist, max: 1, window: 10}",
            "{by: artist, max: 1, window: 45m}",
            List.of(BY, MAX, new Label("window", "In any", ""), LIMITS)));
  }

  @Override
  public Optional<RuleForm> rankingForm() {
    String values = "{by: artist, max: 1}";
    return Optional.of(new RuleForm("Limit each group", values, values, List.of(BY, MAX, LIMITS)));
  }

  @Override
  public Optional<GroupLimit> groupLimit(Quota quota) {
    return Optional.of(new Limit(quota));
  }

  private record Limit(Quota quota) implements GroupLimit {
    @Override
    public @Nullable String groupOf(Item item) {
      return quota.groupOf(item);
    }

    @Override
    public List<String> groupsOf(Item item) {
      return item.groupsUnder(quota.by());
    }

    @Override
    public int limitOf(String group) {
      return quota.limitOf(group);
    }

    @Override
    public int window() {
      return quota.window();
    }
  }
}
