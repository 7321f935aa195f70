package dev.setlist.model;

/** Refuses a demand or a constraint that does not fit a scenario's model or items. */
final class ModelCheck {
  private ModelCheck() {}

  /** Refuses a field about what policies are told, unless the scenario can have one. */
  static void checkTelling(String field, Model model, ScenarioItems items) {
    if (model == Model.ITEM_ARRIVING) {
      throw new BadInputException(field + " is for function-arriving scenarios");
    }
    if (!items.isListed && items.pool == 0) {
      items.requirePool(
          field + " needs items: a catalog of what the demands name would give their tastes away");
    }
  }

  private static void requireListed(Utility utility, String subject, ScenarioItems items) {
    if (items.isClosed()) {
      String id = utility.namedItems().map(items.catalog::firstMissing).orElse(null);
      if (id != null) {
        items.requirePool(
            subject + "names the item " + Spelling.quote(id) + ", which is not in items");
      }
    }
  }

  static void check(Demand demand, Model model, ScenarioItems items) {
    if (demand.told().isPresent()) {
      checkTelling("told", model, items);
      requireListed(demand.told().get(), "told ", items);
    }
    if (model == Model.ITEM_ARRIVING) {
      if (demand.leaves().isPresent()) {
        throw new BadInputException("leaves is for function-arriving scenarios");
      }
      if (demand.patience().isPresent()) {
        throw new BadInputException("patience is for function-arriving scenarios");
      }
      if (!demand.hasBudget()) {
        throw new BadInputException("a demand needs a budget or slots when items arrive");
      }
    } else if (demand.hasOwnSlots()) {
      throw new BadInputException("slots is for item-arriving scenarios; give a budget");
    } else {
      requireListed(demand.utility(), "", items);
    }
  }

  static void check(AnyConstraint constraint, Model model) {
    if (constraint instanceof Constraint) {
      boolean overTime = !(constraint instanceof Constraint.Quota quota) || quota.window() > 0;
      if (overTime && model == Model.ITEM_ARRIVING) {
        throw new BadInputException("cooldowns and windows are for function-arriving scenarios");
      }
      if (!overTime && model == Model.FUNCTION_ARRIVING) {
        throw new BadInputException("a quota needs a window of steps when functions arrive");
      }
    }
  }
}
