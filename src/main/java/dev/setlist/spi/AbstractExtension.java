package dev.setlist.spi;

import java.util.List;

/** An extension whose description is given once, to its constructor. */
public abstract class AbstractExtension implements Extension {
  private final String name;
  private final String summary;
  private final String example;
  private final List<Field> fields;

  /** For an extension whose name is all that a scenario writes, such as a policy. */
  protected AbstractExtension(String name, String summary) {
    this(name, summary, name);
  }

  protected AbstractExtension(String name, String summary, String example, Field... fields) {
    this.name = name;
    this.summary = summary;
    this.example = example;
    this.fields = List.of(fields);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public String example() {
    return example;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }
}
