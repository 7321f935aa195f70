package dev.setlist.scenario.text;

/**
 * A value for {@code ScenarioFile.with}, whose released signature names a class in this package.
 */
public record Node(dev.setlist.spi.Node value) {
  /** A string, or a list or map of them. Messages call it by this name. */
  public static Node valueAt(String name, Object value) {
    return new Node(dev.setlist.spi.Node.valueAt(name, value));
  }
}
