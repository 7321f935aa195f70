package dev.setlist.load;

import dev.setlist.model.Model;
import java.util.Locale;

/** What a feed sends. */
public enum ArrivalKind {
  DEMANDS,
  ITEMS;

  /** The name used in plans, reports and routes. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  Model model() {
    return this == DEMANDS ? Model.FUNCTION_ARRIVING : Model.ITEM_ARRIVING;
  }
}
