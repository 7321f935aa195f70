package dev.setlist.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items of a scenario. Only its builder changes them. */
final class ScenarioItems {
  private final Model model;
  final Catalog catalog;

  /** The sources that are read during the run. */
  final List<Iterable<Item>> streams = new ArrayList<>();

  /** With a pool an id may be listed again, so the catalog alone would lose items. */
  private List<Item> forPool = new ArrayList<>();

  boolean isListed;

  /** The size of the pool, or 0 if there is none. */
  int pool;

  ArrivalOrder order = ArrivalOrder.DEFAULT;

  private boolean isPoolSettled;
  private @Nullable String faultWithoutPool;

  ScenarioItems(Model model, Catalog catalog) {
    this.model = model;
    this.catalog = catalog;
  }

  ScenarioItems withCatalog(Catalog other) {
    ScenarioItems copy = new ScenarioItems(model, other);
    copy.streams.addAll(streams);
    copy.forPool = forPool;
    copy.isListed = isListed;
    copy.pool = pool;
    copy.isPoolSettled = true;
    copy.order = order;
    return copy;
  }

  void setPool(int size) {
    if (model == Model.ITEM_ARRIVING) {
      throw new BadInputException("pool is for function-arriving scenarios");
    }
    if (pool == 0 && isListed && forPool.isEmpty()) {
      forPool.addAll(catalog.items());
    }
    pool = (int) Limits.check("pool", size, 1, Limits.POOL);
  }

  void add(Iterable<Item> items) {
    if (model == Model.ITEM_ARRIVING) {
      addStream(items);
      return;
    }
    isListed = true;
    for (Item item : items) {
      if (!catalog.add(item) && pool == 0) {
        requirePool("the item id " + Spelling.quote(item.id()) + " is used twice");
        if (forPool.isEmpty()) {
          forPool.addAll(catalog.items());
        }
      }
      if (pool > 0 || !forPool.isEmpty()) {
        Limits.check("the number of items", forPool.size() + 1L, 0, Limits.CATALOG_ITEMS);
        forPool.add(item);
      }
    }
  }

  /** Refuses what only a pool allows, as soon as it is certain that there is no pool. */
  void requirePool(String fault) {
    if (isPoolSettled && pool == 0) {
      throw new BadInputException(fault);
    }
    if (faultWithoutPool == null) {
      faultWithoutPool = fault;
    }
  }

  /** Whether demands may name only the items of the catalog. */
  boolean isClosed() {
    return isListed && pool == 0;
  }

  void settlePool() {
    isPoolSettled = true;
    if (pool == 0 && faultWithoutPool != null) {
      throw new BadInputException(faultWithoutPool);
    }
  }

  void addStream(Iterable<Item> items) {
    if (model == Model.FUNCTION_ARRIVING) {
      requirePool("items can be streamed to arriving demands only through a pool");
    }
    isListed = true;
    streams.add(CheckedSource.ofItems(items));
  }

  void setOrder(ArrivalOrder given) {
    if (model == Model.ITEM_ARRIVING) {
      throw new BadInputException("order is for function-arriving scenarios");
    }
    for (String id : given.named()) {
      int index = catalog.indexOf(id);
      if (index < 0 || catalog.get(index).from() > 0) {
        throw new BadInputException(
            "the named item " + Spelling.quote(id) + " must be in items, without from");
      }
      catalog.markNamed(index);
    }
    order = given;
  }

  List<Item> listed() {
    return pool > 0 && isListed ? Collections.unmodifiableList(forPool) : catalog.items();
  }

  List<Iterable<Item>> sources() {
    return model == Model.ITEM_ARRIVING && isListed
        ? List.copyOf(streams)
        : Stream.concat(Stream.of(listed()), streams.stream()).toList();
  }

  static Iterable<Item> join(List<Iterable<Item>> sources) {
    return sources.size() == 1 ? sources.get(0) : () -> new JoinedItems(sources);
  }

  /** A catalog of only the items with these ids, in catalog order. */
  Catalog only(Set<String> ids) {
    Catalog few = new Catalog();
    ids.stream()
        .mapToInt(catalog::indexOf)
        .filter(index -> index >= 0)
        .sorted()
        .forEach(index -> few.add(catalog.get(index)));
    return few;
  }

  /** The same pool, with other items. */
  ScenarioItems replacedBy(List<Item> items, ArrivalOrder otherOrder) {
    ScenarioItems other = new ScenarioItems(model, new Catalog());
    other.pool = pool;
    other.settlePool();
    other.add(items);
    other.setOrder(otherOrder);
    return other;
  }
}
