package dev.setlist.ladder;

import dev.setlist.engine.Engine;
import dev.setlist.model.Demand;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;

/** Says which scenarios have a ladder, and starts computing one. */
public final class Ladders {
  private Ladders() {}

  /** Only a sequence that is played to arriving demands can be a file or a live choice. */
  public static boolean appliesTo(Scenario scenario) {
    return scenario.model() == Model.FUNCTION_ARRIVING;
  }

  /** Whether policies can be scored on tastes that they were not fitted on. */
  public static boolean hasRungs(Scenario scenario) {
    return scenario.hidesTastes() || !scenario.history().isEmpty();
  }

  /** Whether the demands are a log's visits, which have a clock and the ids {@code USER#N}. */
  public static boolean isLog(Scenario scenario) {
    if (scenario.clock().isEmpty()) {
      return false;
    }
    Iterator<Demand> demands = scenario.demands().iterator();
    return demands.hasNext() && demands.next().id().matches("(?s).*#\\d+");
  }

  /** The ladder of a scenario that hides nothing: no rungs, and what to add to get them. */
  public static Ladder withoutRungs(Scenario scenario) {
    String advice;
    if (!scenario.drawsDemands()) {
      advice = "give the demands the field told, and the scenario a history";
    } else if (scenario.otherDraws().isEmpty() && isLog(scenario)) {
      advice = "hold out the log's last days, as with audience.holdOut: 7d";
    } else {
      advice =
          "say what is known of people, as with audience.told: {likes: 3, history: "
              + (scenario.isEndless() ? "1000" : "50%")
              + "}";
    }
    return new Ladder(
        null,
        List.of(),
        List.of(
            "This scenario hides no tastes from the policies, so they are scored on what they were"
                + " told. To see what a file or live choice would really gain, "
                + advice
                + "."));
  }

  /**
   * Runs the ladder's policies on a finite audience.
   *
   * @param workers runs each policy, and is blocked meanwhile
   * @param stopped once true, the future fails at the next pick
   */
  public static CompletableFuture<LadderResult> compute(
      Scenario scenario, Engine engine, Executor workers, BooleanSupplier stopped) {
    return hasRungs(scenario)
        ? new LadderRuns(scenario, engine, stopped).start(workers)
        : CompletableFuture.completedFuture(new LadderResult(withoutRungs(scenario), null));
  }
}
