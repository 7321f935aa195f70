package dev.setlist.constraint;

import dev.setlist.model.Constraint;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.Node;
import dev.setlist.spi.Rule;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The type of {@link Constraint.Quota}. */
public final class QuotaType implements ConstraintType<Constraint.Quota> {
  private static final List<Field> FIELDS =
      List.of(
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

  @Override
  public String name() {
    return "quota";
  }

  @Override
  public String summary() {
    return "at most so many items of each group, in the ranking or in a window of steps";
  }

  @Override
  public String example() {
    return "{type: quota, by: genre, max: 1, limits: {jazz: 2}, window: 3}";
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public Class<Constraint.Quota> constraintClass() {
    return Constraint.Quota.class;
  }

  @Override
  public Constraint.Quota read(Node node, StepParser steps) {
    Map<String, Integer> limits = new HashMap<>();
    node.get("limits")
        .or(Map.<String, Node>of(), Node::fields)
        .forEach((group, limit) -> limits.put(group, limit.count(0, Limits.STEPS)));
    return new Constraint.Quota(
        node.get("by").text(),
        node.get("max").count(0, Limits.STEPS),
        limits,
        steps.countOr(node.get("window"), 0, 1));
  }

  @Override
  public void write(Constraint.Quota quota, FieldWriter out) {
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
  public Optional<Rule> newRule(Constraint.Quota quota, Scenario scenario) {
    return Optional.of(
        scenario.pool().isPresent()
            ? new PoolWindowRule(new Limit(quota), scenario.catalog())
            : WindowRule.ofGroups(new Limit(quota), scenario.catalog()));
  }

  @Override
  public Optional<Matroid> newMatroid(Constraint.Quota quota) {
    return Optional.of(new PartitionMatroid(quota));
  }

  @Override
  public Optional<GroupLimit> groupLimit(Constraint.Quota quota) {
    return Optional.of(new Limit(quota));
  }

  private record Limit(Constraint.Quota quota) implements GroupLimit {
    @Override
    public @Nullable String groupOf(Item item) {
      return quota.groupOf(item);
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
