package dev.setlist.load;

import dev.setlist.model.Model;

/** What a feed sends. */
public enum ArrivalKind {
  DEMANDS("demands", Model.FUNCTION_ARRIVING),
  ITEMS("items", Model.ITEM_ARRIVING);

  private final String id;
  private final Model model;

  ArrivalKind(String id, Model model) {
    this.id = id;
    this.model = model;
  }

  /** The name used in plans, reports and routes. */
  public String id() {
    return id;
  }

  Model model() {
    return model;
  }
}
