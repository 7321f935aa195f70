package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.spi.Gains;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages of a {@link DemandActor}. It reports to its coordinator what policies may know, and
 * to its audience how it really fares.
 *
 * <p>A demand that sends to both sends last to the one that waits for it. Local messages keep their
 * causal order, so the other then has its message before it is asked to go on.
 */
final class DemandProtocol {
  private DemandProtocol() {}

  sealed interface Command {}

  /**
   * Gives an idle actor its demand.
   *
   * @param number identifies the demand in its reports, and counts the arrivals
   * @param saved its state before a restart, if any
   */
  record Arrive(long number, Demand demand, AudienceState.@Nullable ActiveDemand saved)
      implements Command {}

  /** Asks for a new opening offer, of these items. The reply is {@link Offered}. */
  record OfferAgain(int[] indexes, Item[] items) implements Command {}

  /** Asks for the gains of items that take these positions of the offer: {@link Offered}. */
  record NewItems(int[] positions, Item[] items) implements Command {}

  /** Asks what a pool's items would add. The reply is {@link Valued}. */
  record Value(List<NumberedItem> held, List<NumberedItem> arriving) implements Command {}

  /**
   * An item has started. The reply is {@link Changed}.
   *
   * @param position the item's position in the demand's offer, or {@link #NOT_OFFERED}
   * @param gain what the demand offered for it
   */
  record Served(long step, Item item, int position, double gain) implements Command {
    static final int NOT_OFFERED = -1;
  }

  /**
   * A message, after the picks that were held back for a demand that hears them {@link
   * Hearing#LATER}.
   */
  record ServedAll(List<Served> picks, Command next) implements Command {}

  /**
   * Asks whether the demand sees this step. The reply is {@link Stays} or {@link Ended}.
   *
   * @param dismissed whether it must leave now
   */
  record Wake(long step, boolean dismissed) implements Command {}

  /** Asks for {@link Described}. */
  enum Describe implements Command {
    INSTANCE
  }

  /** Which picks a demand needs to hear of, and when. */
  enum Hearing {
    /** Those that it offered a gain for, before its next message. They change no report of it. */
    LATER,
    /** Those that it offered a gain for, at once. */
    OFFERED,
    /** All, because its offer does not show what it gains from. */
    ALL
  }

  /** What a demand tells its coordinator. */
  sealed interface Report extends Coordinator.Command {
    long number();
  }

  /**
   * The first report.
   *
   * @param told what policies may know of the demand
   * @param offer its gains for the items that are there from step 0, by catalog index; null if
   *     policies do not see the demand
   * @param poolGains null unless the run has a pool that values items for this demand
   * @param waitingSince null unless the demand arrived before a restart. If policies are not told
   *     its tastes, it is just the arrival.
   */
  record Arrived(
      long number,
      ActorRef<Command> actor,
      Demand told,
      Hearing hearing,
      @Nullable Gains offer,
      @Nullable PoolGains poolGains,
      @Nullable Long waitingSince)
      implements Report {}

  /** The gains that {@link OfferAgain} or {@link NewItems} asked for. */
  record Offered(long number, Gains gains) implements Report {}

  /**
   * The gains that the last pick changed, by position in the offer.
   *
   * @param gained whether it truly gained, if the run has feedback; otherwise false
   */
  record Changed(long number, Gains gains, @Nullable PoolGains poolGains, boolean gained)
      implements Report {}

  /** The gains of a pool's items, by their numbers. Those that cannot have changed are left out. */
  record Valued(long number, Long2DoubleMap gains) implements Report {}

  /**
   * The demand is gone.
   *
   * @param early whether it had budget left
   */
  record Left(long number, boolean early) implements Report {}

  /** What a demand tells its audience. */
  sealed interface PrivateReport extends AudienceProtocol.Command {
    long number();
  }

  /** The demand stays until this step at least, and asks to be woken then. */
  record Stays(long number, long until) implements PrivateReport {}

  /** What the last pick added, for a demand whose offer did not show that. */
  record Gained(long number, double gain) implements PrivateReport {}

  /** The demand has left, or has failed. */
  record Ended(long number, Outcome outcome) implements PrivateReport {}

  record Described(long number, AudienceState.ActiveDemand state) implements PrivateReport {}
}
