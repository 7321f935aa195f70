package dev.setlist.model;

import java.util.List;

/**
 * What a live run adds to its explicit scenario so that it replays exactly: the order of events
 * that items and demands alone do not show.
 *
 * @param named the listed items that policies learn of only when a demand names them
 * @param late the events that a pool learned of after some items of the same step, in order
 */
public record ArrivalOrder(List<String> named, List<Late> late) {
  public static final ArrivalOrder DEFAULT = new ArrivalOrder(List.of(), List.of());

  public ArrivalOrder {
    named = List.copyOf(named);
    late = List.copyOf(late);
  }

  /** What happened. The names are stored. */
  public enum Event {
    ARRIVAL,
    DEPARTURE,
    DELETION
  }

  /**
   * An event that came after {@code afterItems} items of the whole run had arrived.
   *
   * @param of the demand's id, or the deleted item's position in the list of items
   */
  public record Late(long step, long afterItems, Event event, String of) {}
}
