package dev.setlist.load;

import dev.setlist.model.Model;

/** What a stream of arrivals is made of. */
public enum ArrivalKind {
  DEMANDS("demands", Model.FUNCTION_ARRIVING),
  ITEMS("items", Model.ITEM_ARRIVING);

  private final String id;
  private final Model model;

  ArrivalKind(String id, Model model) {
    this.id = id;
    this.model = model;
  }

  /** Its name in plans, reports and routes. */
  public String id() {
    return id;
  }

  Model model() {
    return model;
  }
}
