package dev.setlist.policy.pool;

import dev.setlist.model.Item;

/**
 * An item that has arrived or will. The component names are stored.
 *
 * @param number its position among all items of the run: the listed ones, and then the others
 */
public record NumberedItem(long number, Item item) {}
