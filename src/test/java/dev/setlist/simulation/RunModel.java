package dev.setlist.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.simulation.Request.Answer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a run has told its clients, in plain collections. The run must never contradict it. */
final class RunModel {
  private final Scenario scenario;
  private final Set<String> demands = new HashSet<>();
  private final Set<String> items = new HashSet<>();

  /** The step at which each demand was first dismissed, and each item first deleted. */
  private final Map<String, Long> dismissed = new HashMap<>();

  private final Map<String, Long> deleted = new HashMap<>();

  /** How often each item was listed or posted, with any result. */
  private final Map<String, Integer> timesSent = new HashMap<>();

  /** Each announced pick, by policy and step. */
  private final Map<String, String> picks = new HashMap<>();

  private final Map<Request, Answer> keyedAnswers = new HashMap<>();
  private final List<Request> keyed = new ArrayList<>();
  private long step;
  private long arrivals;

  /** How many arrivals may have been stored without a reply. */
  private long doubtful;

  private boolean finished;

  RunModel(Scenario scenario, Status first) {
    this.scenario = scenario;
    arrivals = first.arrivals();
    scenario.listedItems().forEach(item -> timesSent.put(item.id(), 1));
  }

  /** The requests with a key that have succeeded. */
  List<Request> keyed() {
    return keyed;
  }

  void record(Request request, Answer answer) {
    if (request.kind() == Request.Kind.ITEMS) {
      request.ids().forEach(id -> timesSent.merge(id, 1, Integer::sum));
    }
    if (answer.equals(Answer.NONE)) {
      doubtful += request.ids().size();
      return;
    }
    Answer first = keyedAnswers.get(request);
    if (first != null) {
      assertThat(answer).as("the reply to a repeated key").isEqualTo(first);
    } else if (answer.ok()) {
      if (request.key() != null) {
        keyedAnswers.put(request, answer);
        keyed.add(request);
      }
      apply(request, answer);
    }
  }

  private void apply(Request request, Answer answer) {
    switch (request.kind()) {
      case DEMANDS, ITEMS -> {
        (request.kind() == Request.Kind.DEMANDS ? demands : items).addAll(request.ids());
        arrivals += answer.number();
      }
      case DISMISS -> dismissed.putIfAbsent(request.ids().get(0), answer.number());
      case DELETE_ITEM -> deleted.putIfAbsent(request.ids().get(0), answer.number());
      case STEP, NEXT, NEXT_AT, CHOOSE, OBSERVE -> {
        for (String pick : answer.text().split("\n", 2)[0].split(" ", -1)) {
          announce(scenario.policy(), pick);
        }
      }
      case FINISH -> finished = true;
      default -> step = Math.max(step, answer.number());
    }
  }

  /** A ranking changes as items arrive, so only a schedule's picks are final. */
  private void announce(String policy, String pick) {
    if (scenario.model() == Model.FUNCTION_ARRIVING && !pick.isEmpty()) {
      long at = Long.parseLong(pick.split("=", 2)[0]);
      step = Math.max(step, at + 1);
      String first = picks.putIfAbsent(policy + " " + at, pick);
      if (first != null && !first.equals(pick)) {
        throw new AssertionError(policy + " announced " + first + ", and then " + pick);
      }
    }
  }

  /** Checks a snapshot, and then takes what it shows as announced. */
  void check(Snapshot seen) {
    Status status = seen.status();
    assertThat(status.error()).as("the run's error").isNull();
    assertThat(status.step()).as("the step").isGreaterThanOrEqualTo(step);
    step = status.step();
    assertThat(status.arrivals())
        .as("the arrivals")
        .isBetween(arrivals, scenario.drawsDemands() ? Long.MAX_VALUE : arrivals + doubtful);
    if (finished) {
      assertThat(status.state()).isEqualTo(Status.State.FINISHED);
    }
    for (PolicyResult result : seen.results()) {
      for (Pick pick : result.picks()) {
        announce(result.scenario().policy(), Request.describe(pick));
        checkAvailable(pick);
      }
    }
    seen.arrivals().ifPresent(this::checkArrivals);
  }

  private void checkAvailable(Pick pick) {
    Item item = pick.item();
    if (item == null) {
      return;
    }
    // With a pool, an id that was deleted may be posted again.
    boolean mayBeBack = scenario.pool().isPresent() && timesSent.getOrDefault(item.id(), 0) > 1;
    long deletion = mayBeBack ? Long.MAX_VALUE : deleted.getOrDefault(item.id(), Long.MAX_VALUE);
    if (pick.step() < item.from() || pick.step() >= Math.min(item.until(), deletion)) {
      throw new AssertionError("the item of " + pick + " was not available");
    }
  }

  private void checkArrivals(RunArrivals all) {
    Map<String, Demand> keptDemands = new HashMap<>();
    all.demands().forEach(demand -> keptDemands.put(demand.id(), demand));
    assertThat(demands).as("the acknowledged demands").isSubsetOf(keptDemands.keySet());
    dismissed.forEach(
        (id, at) -> {
          // A demand that lost patience had left before it was dismissed.
          Demand demand = keptDemands.get(id);
          if (demand.patience().isEmpty()) {
            assertThat(demand.end())
                .as("the end of %s", id)
                .isLessThanOrEqualTo(Math.max(at, demand.arrival()));
          }
        });
    Map<String, Long> expiries = new HashMap<>();
    all.complete(scenario)
        .items()
        .forEach(item -> expiries.merge(item.id(), item.until(), Math::min));
    assertThat(items).as("the acknowledged items").isSubsetOf(expiries.keySet());
    deleted.forEach(
        (id, at) -> assertThat(expiries.get(id)).as("the end of %s", id).isLessThanOrEqualTo(at));
  }
}
