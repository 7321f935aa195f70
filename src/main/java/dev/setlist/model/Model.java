package dev.setlist.model;

/** Whether demands or items arrive over time. */
public enum Model {
  /** Demands arrive over time, and each step's item is chosen for good. */
  FUNCTION_ARRIVING("function-arriving", "greedy"),

  /** The demands are known; items arrive once, and only a few may be held. */
  ITEM_ARRIVING("item-arriving", "exchange");

  private final String id;
  private final String defaultPolicy;

  Model(String id, String defaultPolicy) {
    this.id = id;
    this.defaultPolicy = defaultPolicy;
  }

  /** Its name in a scenario file. */
  public String id() {
    return id;
  }

  public String defaultPolicy() {
    return defaultPolicy;
  }
}
