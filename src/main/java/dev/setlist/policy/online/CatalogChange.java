package dev.setlist.policy.online;

/**
 * The indexes of the items that stop and start being available at a step. The removals come first.
 */
public record CatalogChange(int[] removed, int[] added) {
  public static final CatalogChange NONE = new CatalogChange(new int[0], new int[0]);
}
