package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Makes a schedule keep its rules when a player takes each item's true length. Lengths are rounded
 * to the nearest step, and policies choose so that the errors cancel: the player then stays from 0
 * to {@code margin} steps behind the schedule. The other rules are that much stricter.
 *
 * @param margin 0 until {@link #applyTo} has changed the items and the other rules
 */
public record TrueLengths(int margin) implements AnyConstraint {
  /** A quarter of it on each side is kept for the errors of pins and of other forced choices. */
  private static final int MARGIN = 6;

  static Optional<TrueLengths> of(Scenario scenario) {
    return ConstraintTypes.only(TrueLengths.class, scenario.allConstraints()).stream().findFirst();
  }

  /** Rounds the lengths again and tightens the other rules, if the scenario asks for that. */
  static Scenario applyTo(Scenario scenario) {
    if (!of(scenario).equals(Optional.of(new TrueLengths(0)))
        || scenario.clock().isEmpty()
        || scenario.pool().isPresent()) {
      return scenario;
    }
    double step = scenario.clock().get().stepSeconds();
    Set<String> pinned = scenario.pinnedItems();
    List<Item> items =
        scenario.catalog().items().stream()
            .map(item -> rounded(item, step, pinned.contains(item.id())))
            .toList();
    return (scenario.listsItems() ? scenario.withItems(items, scenario.arrivalOrder()) : scenario)
        .withConstraints(
            scenario.allConstraints().stream()
                .map(
                    rule ->
                        rule instanceof TrueLengths
                            ? new TrueLengths(MARGIN)
                            : ConstraintTypes.of(rule).withMargin(rule, MARGIN))
                .toList());
  }

  /**
   * A pinned item is rounded down, since it may come before anything has made room for an error.
   */
  private static Item rounded(Item item, double stepSeconds, boolean isPinned) {
    if (item.seconds() == 0) {
      return item;
    }
    double steps = Math.floor(item.seconds() / stepSeconds + (isPinned ? 1e-9 : 0.5));
    return item.withDuration((int) Math.max(1, steps)).withSeconds(item.seconds());
  }

  /** Registers the constraint {@code true-lengths}. */
  public static final class Type extends AbstractConstraintType<TrueLengths> {
    public Type() {
      super(
          TrueLengths.class,
          "true-lengths",
          "keeps the rules when a player takes each item's true length, and not whole steps",
          "{type: true-lengths}",
          Field.optional(
              "margin",
              Schema.wholeNumber(0, Limits.STEPS),
              "An export writes it: by how many steps the other rules are stricter already."));
    }

    @Override
    public TrueLengths read(Node node, StepParser steps) {
      return new TrueLengths(node.get("margin").countOr(0, 0, Limits.STEPS));
    }

    @Override
    public void write(TrueLengths rule, FieldWriter out) {
      out.put("margin", rule.margin());
    }

    @Override
    public String sentence(TrueLengths rule, Phrases phrases) {
      return "By the items' true lengths, a player stays within "
          + phrases.length(rule.margin())
          + " of the schedule, and the other rules are that much stricter";
    }

    @Override
    public Optional<Rule> newRule(TrueLengths rule, Scenario scenario) {
      if (scenario.pool().isPresent()) {
        throw new BadInputException(
            "true-lengths is for a file that is made in advance, so it does not go with a pool");
      }
      return Optional.of(new DriftRule(rule, scenario));
    }

    @Override
    public Optional<String> problem(TrueLengths rule, Phrases phrases, long end) {
      return phrases.scenario().clock().isPresent()
          ? Optional.empty()
          : Optional.of("does nothing without stepSeconds");
    }

    @Override
    public Optional<RuleForm> form() {
      return Optional.of(new RuleForm("Keep time in a player", "{}", "{}", List.of()));
    }
  }
}
