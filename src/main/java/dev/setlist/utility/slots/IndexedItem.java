package dev.setlist.utility.slots;

import dev.setlist.model.Item;

/** An item with its elements and similarities, which are computed once for all demands. */
public final class IndexedItem {
  private final Item item;

  /** The element numbers of its id and its covers. Elements that no demand values are left out. */
  final int[] elements;

  /** Its similarities to the vectors of each {@link SimilarityIndex.Family}. */
  final double[][] similarities;

  IndexedItem(Item item, int[] elements, double[][] similarities) {
    this.item = item;
    this.elements = elements;
    this.similarities = similarities;
  }

  public Item item() {
    return item;
  }
}
