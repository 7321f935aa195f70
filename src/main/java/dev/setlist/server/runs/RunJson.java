package dev.setlist.server.runs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.history.StepTimings;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.text.HeapForecast;
import dev.setlist.server.json.Json;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.NamedGroups;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A run's status and view as the API's JSON. */
public final class RunJson {
  private static final int SPARKLINE_POINTS = 40;

  // These limits bound the size of a frame for any run.
  private static final int SLOTS_SHOWN = 200;
  private static final int GROUPS_SHOWN = 24;
  private static final int MAX_LABEL_LENGTH = 200;

  private RunJson() {}

  public static ObjectNode status(String id, LiveRun live, Status status) {
    Scenario scenario = live.scenario();
    ObjectNode json =
        Json.object()
            .put("id", id)
            .put("state", status.state().name().toLowerCase(Locale.ROOT))
            .put("step", status.step())
            .put("utility", status.utility())
            .put("activeDemands", status.activeDemands())
            .put("arrivals", status.arrivals())
            .put("name", shorten(scenario.name()))
            .put("model", scenario.model().id())
            .put("policy", scenario.policy())
            .put("open", live.isOpen())
            .put("endless", scenario.isEndless())
            .putPOJO("clock", status.clock().written())
            .put("hasArrivalRate", live.hasArrivalRate())
            .put("arrivalRate", status.arrivalRate())
            .put("error", status.error());
    scenario
        .clock()
        .ifPresent(
            clock ->
                json.put("stepSeconds", clock.stepSeconds())
                    .put("start", clock.start().orElse(null))
                    .put("time", clock.timeOf(status.step())));
    scenario
        .clock()
        .ifPresent(
            clock ->
                clock
                    .timeZone()
                    .ifPresent(
                        zone ->
                            json.put("timeZone", zone.getId())
                                .put(
                                    "startMillis",
                                    clock.startInstant().orElseThrow().toEpochMilli())));
    return json.set("racers", Json.array(status.racers(), RunJson::totals));
  }

  /** The status with a sparkline, for the list of runs. */
  public static ObjectNode listed(HostedRun run) {
    Status status = run.live().status();
    ObjectNode json = status(run.id(), run.live(), status);
    List<Timeline.Point> points = status.timeline().points();
    run.origin().describe(json);
    ArrayNode sparkline = json.putArray("sparkline");
    for (int i = 0; i < points.size(); i += points.size() / SPARKLINE_POINTS + 1) {
      sparkline.add(points.get(i).utilities().get(0));
    }
    sparkline.add(status.utility());
    return json;
  }

  /** The entry of a stored run that this server cannot load. Its figures are unknown. */
  public static ObjectNode withheld(String id, Refusal reason) {
    ObjectNode json =
        Json.object()
            .put("id", id)
            .put("state", "paused")
            .put("name", id)
            .put("error", reason.getMessage())
            .put("withheld", reason.getMessage());
    List.of("step", "utility", "activeDemands", "arrivals").forEach(json::putNull);
    json.putArray("racers");
    return json;
  }

  /** The fields of the status that are of one policy are those of the view's. */
  static ObjectNode view(String id, LiveRun live, RunView view) {
    Status.PolicyStatus racer = view.status().racers().get(view.policy());
    Scenario scenario = live.scenario(racer.policy());
    ObjectNode json =
        status(id, live, view.status())
            .put("policy", racer.policy())
            .put("utility", racer.utility())
            .put("activeDemands", view.activeDemands())
            .put("finishing", view.finishing() && !view.status().state().isOver())
            .put("guarantee", racer.guarantee(scenario))
            .put("seed", Long.toString(live.scenario().seed()));
    view.satisfaction().forEach(json.putArray("satisfaction")::add);
    Function<Pick, JsonNode> shown = pick -> shown(pick, live.scenario());
    Standing standing = view.standing();
    if (live.scenario().model() == Model.FUNCTION_ARRIVING || standing == null) {
      if (standing != null) {
        json.putObject("pool")
            .put("size", live.scenario().pool().orElseThrow())
            .put("itemsSeen", standing.itemsSeen())
            .put("itemsHeld", standing.itemsHeld())
            .set("held", Json.array(view.held(), RunJson::heldItem));
      }
      boolean isKnown = !live.isOpen() && !live.scenario().isEndless();
      json.put("audienceSize", isKnown ? Long.valueOf(live.scenario().demandCount()) : null);
      json.set("picks", Json.array(view.picks(), shown));
      json.set("runnersUp", Json.array(view.runnersUp(), shown));
      return json.set("audience", Json.array(view.audience(), RunJson::activeDemand));
    }
    List<Pick> slots = standing.slots();
    OptionalInt bound = Policies.maxHeld(scenario, slots.size());
    json.put("slotCount", slots.size())
        .put("itemsHeld", standing.itemsHeld())
        .put("peakItemsHeld", standing.peakItemsHeld())
        .put("mostItemsHeld", bound.isPresent() ? Integer.valueOf(bound.getAsInt()) : null)
        .put("offline", Policies.isOffline(scenario));
    json.set("slots", Json.array(slots.subList(0, Math.min(SLOTS_SHOWN, slots.size())), shown));
    json.set("exchanges", Json.array(view.exchanges(), RunJson::exchange));
    ArrayNode quotas = json.putArray("quotas");
    for (AnyConstraint rule : live.scenario().allConstraints()) {
      ConstraintType<AnyConstraint> type = ConstraintTypes.of(rule);
      String by = type.namedGroups(rule).map(NamedGroups::heading).orElse(type.name());
      type.groupLimit(rule).ifPresent(limit -> quotas.add(quota(by, limit, slots)));
    }
    return json;
  }

  /** The points from this index on, as columns, with the load of one policy. */
  static ObjectNode history(Timeline timeline, int from, int loadOf) {
    List<Timeline.Point> points = timeline.points().subList(from, timeline.points().size());
    ObjectNode json = Json.object().put("from", from);
    ArrayNode steps = json.putArray("step");
    ArrayNode loads = json.putArray("load");
    ArrayNode utilities = json.putArray("utility");
    timeline.points().get(0).utilities().forEach(utility -> utilities.addArray());
    for (Timeline.Point point : points) {
      steps.add(point.step());
      loads.add(point.loadOf(loadOf));
      for (int policy = 0; policy < utilities.size(); policy++) {
        ((ArrayNode) utilities.get(policy)).add(point.utilities().get(policy));
      }
    }
    return json;
  }

  public static ObjectNode picks(List<Pick> picks, Scenario scenario) {
    return Json.object().set("picks", Json.array(picks, pick -> pick(pick, scenario)));
  }

  /** A pick as the reply to a request for steps has it: with its time, if the run has a clock. */
  private static ObjectNode pick(Pick pick, Scenario scenario) {
    ObjectNode json = pick(pick);
    Item item = pick.item();
    if (item != null && item.duration() > 1) {
      json.put("duration", item.duration());
    }
    scenario.clock().ifPresent(clock -> json.put("time", clock.timeOf(pick.step())));
    return json;
  }

  private static ObjectNode pick(Pick pick) {
    Item item = pick.item();
    return Json.object()
        .put("step", pick.step())
        .put("item", item == null ? null : item.id())
        .put("gain", pick.gain());
  }

  private static ObjectNode shown(Pick pick, Scenario scenario) {
    Item item = pick.item();
    ObjectNode json = pick(pick, scenario);
    if (item != null && scenario.pinnedItems().contains(item.id())) {
      json.put("pinned", true);
    }
    return json.put("item", item == null ? null : shorten(item.id()))
        .put("label", label(item))
        .put("served", pick.served());
  }

  private static ObjectNode exchange(RunView.Exchange exchange) {
    return Json.object()
        .put("itemsSeen", exchange.itemsSeen())
        .put("slot", exchange.slot())
        .put("in", label(exchange.in()))
        .put("out", label(exchange.out()));
  }

  private static @Nullable String label(@Nullable Item item) {
    return item == null ? null : shorten(item.label());
  }

  private static ObjectNode totals(Status.PolicyStatus totals) {
    TimeSpent timeSpent = totals.timeSpent();
    return Json.object()
        .put("policy", totals.policy())
        .put("utility", totals.utility())
        .put("left", totals.turnout().demands())
        .put("unserved", totals.turnout().unserved())
        .put("impatient", totals.impatient())
        .put("hidesTastes", totals.hidesTastes())
        .put("stepsSeen", timeSpent == null ? null : Long.valueOf(timeSpent.steps()));
  }

  /**
   * Uses an array and whole percents, since a frame holds many demands and has many viewers. A
   * demand without a budget has null for its budget and its remaining steps.
   */
  private static JsonNode activeDemand(RunView.ActiveDemand demand) {
    Integer budget = demand.budget();
    return Json.object()
        .arrayNode()
        .add(shorten(demand.id()))
        .add(budget)
        .add(budget == null ? null : Long.valueOf(budget - demand.stepsSeen()))
        .add((int) Math.ceil(100 * demand.satisfaction() - 1e-9));
  }

  private static JsonNode heldItem(Pick held) {
    Item item = Objects.requireNonNull(held.item());
    return Json.object().arrayNode().add(label(item)).add(item.from()).add(held.gain());
  }

  private static ObjectNode quota(String by, GroupLimit quota, List<Pick> slots) {
    Map<String, Long> used =
        slots.stream()
            .map(Pick::item)
            .filter(Objects::nonNull)
            .map(quota::groupOf)
            .filter(Objects::nonNull)
            .collect(Collectors.groupingBy(group -> group, TreeMap::new, Collectors.counting()));
    ObjectNode json = Json.object().put("by", shorten(by));
    ArrayNode groups = json.putArray("groups");
    for (String group : used.keySet().stream().limit(GROUPS_SHOWN).toList()) {
      groups
          .addObject()
          .put("group", shorten(group))
          .put("used", used.get(group))
          .put("limit", quota.limitOf(group));
    }
    return json;
  }

  private static String shorten(String text) {
    return text.length() <= MAX_LABEL_LENGTH
        ? text
        : text.substring(0, text.offsetByCodePoints(MAX_LABEL_LENGTH, -1)) + "…";
  }

  public static ObjectNode vitals(HostedRun run) {
    StepTimings.Reading vitals = run.live().vitals();
    Status status = run.live().status();
    ObjectNode json =
        Json.object()
            .put("arrivals", status.arrivals())
            .put("activeDemands", status.activeDemands())
            .put("queueDepth", run.limiter().waiting());
    json.putObject("stepLatencyMs")
        .put("count", vitals.steps())
        .put("p50", millis(vitals.medianStep()))
        .put("p99", millis(vitals.p99Step()))
        .put("max", millis(vitals.longestStep()));
    json.putObject("clockLagMs")
        .put("now", millis(vitals.lag()))
        .put("max", millis(vitals.longestLag()));
    json.putObject("heapBytes")
        .put("used", HeapForecast.survivingBytes())
        .put("max", Runtime.getRuntime().maxMemory());
    return json;
  }

  private static double millis(Duration time) {
    return (double) time.toNanos() / 1e6;
  }
}
