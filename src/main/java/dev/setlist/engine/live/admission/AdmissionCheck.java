package dev.setlist.engine.live.admission;

import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Checks one posted batch of demands and recognizes retries. It changes nothing in the run. */
public final class AdmissionCheck {

  private final Scenario scenario;
  private final LiveLimits limits;
  private final DemandRegistry registry;
  private final LongPredicate hasRoomFor;
  private final Map<String, Demand> accepted = new LinkedHashMap<>();
  private final Set<String> newItems = new HashSet<>();
  private int vectorLength;
  private long bytes;
  private @Nullable Demand previous;

  /**
   * @param hasRoomFor whether the run may take this many more bytes
   */
  public AdmissionCheck(
      Scenario scenario, LiveLimits limits, LongPredicate hasRoomFor, DemandRegistry registry) {
    this.scenario = scenario;
    this.limits = limits;
    this.registry = registry;
    this.hasRoomFor = hasRoomFor;
    vectorLength = registry.vectorLength();
  }

  /**
   * Checks the batch up to its first refusal. Call it once.
   *
   * @param step the next step of the run
   * @param closed why the run accepts no new demand, or null if it is open
   */
  public Admission check(List<Posted<Demand>> batch, long step, @Nullable String closed) {
    int repeated = 0;
    for (Posted<Demand> posted : batch) {
      String id = posted.value().id();
      try {
        Demand registered = registry.asAccepted(id);
        Demand known = registered == null ? accepted.get(id) : registered;
        if (known == null) {
          Demand demand = validate(posted, step, closed);
          vectorLength = DemandRegistry.vectorLengthWith(demand, vectorLength);
          reserveRoom(demand);
          accepted.put(id, demand);
        } else if (isRetry(posted, known)) {
          repeated++;
        } else {
          throw conflict(id, "its id is in use, by a demand with other content");
        }
      } catch (Refusal refusal) {
        return new Admission(accepted.size(), repeated, refusal);
      } catch (BadInputException fault) {
        return new Admission(accepted.size(), repeated, fault.at("demand " + Spelling.quote(id)));
      }
    }
    return new Admission(accepted.size(), repeated, null);
  }

  /** The new demands that passed, in order, each with its arrival step. */
  public Collection<Demand> accepted() {
    return accepted.values();
  }

  private Demand validate(Posted<Demand> posted, long step, @Nullable String closed) {
    Demand demand = posted.value();
    if (closed != null) {
      throw new Refusal(Refusal.Kind.CONFLICT, closed);
    }
    scenario.check(demand);
    if (!demand.hasBudget() && demand.leaves().isPresent()) {
      // Without this limit, finishing the run could take for ever.
      long arrival = posted.timed() ? demand.arrival() : step;
      Limits.check("leaves", demand.leaves().getAsLong(), 0, arrival + Limits.STEPS);
    }
    if (!posted.timed()) {
      return demand.arrivingAt(step);
    }
    if (demand.arrival() < step) {
      throw conflict(
          demand.id(),
          "its arrival, step " + demand.arrival() + ", has passed; the next step is " + step);
    }
    Limits.check("arrival", demand.arrival(), step, step + Limits.STEPS);
    return demand;
  }

  private void reserveRoom(Demand demand) {
    bytes += registry.bytesOf(demand, previous);
    previous = demand;
    if (!scenario.listsItems()) {
      for (String id : demand.utility().namedItems().orElse(List.of())) {
        if (scenario.catalog().indexOf(id) < 0) {
          newItems.add(id);
        }
      }
    }
    if (registry.current() + accepted.size() >= limits.demands()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "a run holds " + limits.demands() + " demands at once; wait until some have left");
    }
    if (!hasRoomFor.test(bytes)) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the run has no memory for more demands; wait until some have left, or give the server"
              + " more with JAVA_OPTS=-Xmx");
    }
    if (!newItems.isEmpty() && scenario.catalog().size() + newItems.size() > limits.demands()) {
      throw new BadInputException("a run's catalog may grow to " + limits.demands() + " items")
          .asTooLarge();
    }
  }

  private static boolean isRetry(Posted<Demand> posted, Demand known) {
    Demand demand = posted.value();
    return (!posted.timed() || demand.arrival() == known.arrival())
        && demand.budget() == known.budget()
        && demand.weight() == known.weight()
        && demand.leaves().equals(known.leaves())
        && demand.patience().equals(known.patience())
        && demand.utility().equals(known.utility());
  }

  private static Refusal conflict(String id, String cause) {
    return new Refusal(Refusal.Kind.CONFLICT, "demand " + Spelling.quote(id) + ": " + cause);
  }
}
