package dev.setlist.spi;

import dev.setlist.model.AnyConstraint;

/** A constraint type whose class and description are given once, to its constructor. */
public abstract class AbstractConstraintType<C extends AnyConstraint> extends AbstractExtension
    implements ConstraintType<C> {
  private final Class<C> constraintClass;

  protected AbstractConstraintType(
      Class<C> constraintClass, String name, String summary, String example, Field... fields) {
    super(name, summary, example, fields);
    this.constraintClass = constraintClass;
  }

  @Override
  public Class<C> constraintClass() {
    return constraintClass;
  }
}
