package dev.setlist.spi;

/** Receives the fields of a utility or a constraint when it is exported or stored. */
@FunctionalInterface
public interface FieldWriter {
  /**
   * Writes one field.
   *
   * @param value a string, number, boolean or {@link Embedding}, or a list or map of those. A map
   *     is written in its own order.
   */
  void put(String name, Object value);
}
