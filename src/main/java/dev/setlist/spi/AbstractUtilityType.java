package dev.setlist.spi;

import dev.setlist.model.Utility;

/** A utility type whose class and description are given once, to its constructor. */
public abstract class AbstractUtilityType<U extends Utility> extends AbstractExtension
    implements UtilityType<U> {
  private final Class<U> utilityClass;

  protected AbstractUtilityType(
      Class<U> utilityClass, String name, String summary, String example, Field... fields) {
    super(name, summary, example, fields);
    this.utilityClass = utilityClass;
  }

  @Override
  public Class<U> utilityClass() {
    return utilityClass;
  }
}
