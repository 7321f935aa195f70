package com.example;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.NamedGroups;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** A constraint that keeps two items of one group from being placed in a row. */
public final class AlternateType implements ConstraintType<AlternateType.Alternate> {
  /** The constraint as a scenario gives it. */
  public record Alternate(String by) implements AnyConstraint {}

  @Override
  public String name() {
    return "alternate";
  }

  @Override
  public String summary() {
    return "no two items of one group in a row";
  }

  @Override
  public String example() {
    return "{type: alternate, by: genre}";
  }

  @Override
  public List<Field> fields() {
    return List.of(Field.required("by", Schema.TEXT, "The grouping, such as genre."));
  }

  @Override
  public Class<Alternate> constraintClass() {
    return Alternate.class;
  }

  @Override
  public Alternate read(Node node, StepParser steps) {
    return new Alternate(node.get("by").text());
  }

  @Override
  public void write(Alternate constraint, FieldWriter out) {
    out.put("by", constraint.by());
  }

  @Override
  public String sentence(Alternate constraint, Phrases phrases) {
    return "No two items of one " + constraint.by() + " in a row";
  }

  @Override
  public Optional<NamedGroups> namedGroups(Alternate constraint) {
    return Optional.of(new NamedGroups(constraint.by(), List.of()));
  }

  @Override
  public Optional<Rule> newRule(Alternate constraint, Scenario scenario) {
    return Optional.of(new AlternateRule(constraint.by(), scenario.catalog()));
  }

  /** Remembers the item that started at the previous step. */
  private static final class AlternateRule implements Rule {
    private final String by;
    private final Catalog catalog;
    private int previous = NONE;

    AlternateRule(String by, Catalog catalog) {
      this.by = by;
      this.catalog = catalog;
    }

    @Override
    public boolean allows(int item, long step) {
      return sharedGroup(item).isEmpty();
    }

    @Override
    public Optional<String> reason(int item, long step, Phrases phrases) {
      return sharedGroup(item).map(group -> "The item before it is " + group + " too");
    }

    private Optional<String> sharedGroup(int item) {
      List<String> before = previous == NONE ? List.of() : catalog.get(previous).groupsUnder(by);
      return catalog.get(item).groupsUnder(by).stream().filter(before::contains).findFirst();
    }

    @Override
    public void advance(int item, long step) {
      previous = item;
    }

    @Override
    public double[] save() {
      return new double[] {previous};
    }

    @Override
    public void restore(double[] saved) {
      previous = (int) saved[0];
    }
  }
}
