package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.engine.core.DemandProtocol.Arrived;
import dev.setlist.engine.core.DemandProtocol.Command;
import dev.setlist.engine.core.DemandProtocol.Hearing;
import dev.setlist.engine.core.DemandProtocol.Served;
import dev.setlist.engine.core.DemandProtocol.ServedAll;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.spi.Gains;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one active demand. All of it comes from the demand's reports. */
final class DemandHandle extends OpenOffer {
  static final Comparator<DemandHandle> IN_ORDER_OF_ARRIVAL =
      Comparator.comparingLong(handle -> handle.number);

  final long number;

  /** A copy, which saves a read from memory for each pick. */
  final double weight;

  /** Whether the demand arrived before a restart, so that the policy has already seen it. */
  final boolean restored;

  /** False for a demand that policies do not see. */
  final boolean makesOffers;

  private final ActorRef<Command> actor;
  final Hearing hearing;

  /** Gains that are held from their report until they are put on the board. */
  Gains offer;

  @Nullable PoolGains poolGains;

  /** The picks that it has not heard of. */
  private @Nullable List<Served> unsent;

  /** For a demand that hears every pick: the pick, if it offered a gain for it. */
  @Nullable Served offered;

  boolean reportDue;
  boolean hasMetLaterItems;
  boolean isAdmitted;
  boolean hasLeft;
  boolean leftEarly;

  DemandHandle(Arrived report) {
    super(report.told());
    number = report.number();
    weight = told.weight();
    restored = report.waitingSince() != null;
    makesOffers = report.offer() != null;
    actor = report.actor();
    hearing = report.hearing();
    offer = Objects.requireNonNullElse(report.offer(), Gains.NONE);
    poolGains = report.poolGains();

    waitFrom(Objects.requireNonNullElse(report.waitingSince(), arrival));
  }

  /** Keeps a pick until the next message. */
  void tellLater(Served pick) {
    if (unsent == null) {
      unsent = new ArrayList<>(4);
    }
    unsent.add(pick);
  }

  void tell(Command command) {
    actor.tell(unsent == null ? command : new ServedAll(unsent, command));
    unsent = null;
  }

  /** Whether its offer may differ from what it truly gains. */
  boolean hidesTastes() {
    return hearing == Hearing.ALL && told.told().isPresent();
  }

  Gains takeOffer() {
    Gains taken = offer;
    offer = Gains.NONE;
    return taken;
  }
}
