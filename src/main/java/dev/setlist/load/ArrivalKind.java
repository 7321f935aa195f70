package dev.setlist.load;

import dev.setlist.model.Model;
import java.util.Locale;

/** What a feed sends. */
public enum ArrivalKind {
  DEMANDS(Model.FUNCTION_ARRIVING),
  ITEMS(Model.ITEM_ARRIVING);

  private final Model model;

  ArrivalKind(Model model) {
    this.model = model;
  }

  /** The name used in plans, reports and routes. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  Model model() {
    return model;
  }
}
