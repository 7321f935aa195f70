package dev.setlist.server.runs;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.setlist.engine.core.Observation;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.server.json.Json;
import java.nio.charset.StandardCharsets;

/** Writes what a policy may know before the next pick. */
public final class ObservationJson {
  private ObservationJson() {}

  public static ObjectNode of(Observation seen, Scenario scenario) {
    ObjectNode json = Json.object().put("step", seen.step()).put("finished", seen.finished());
    scenario.clock().ifPresent(clock -> json.put("time", clock.timeOf(seen.step())));
    json.put("present", seen.present()).put("total", seen.matching());
    json.set("demands", Json.array(seen.demands(), demand -> demand(demand, seen.step())));
    json.putPOJO("left", seen.left());
    json.set("candidates", Json.array(seen.candidates(), ObservationJson::candidate));
    json.put("allowsSilence", seen.allowsSilence()).putPOJO("lastPick", seen.lastPick());
    if (seen.allowed() != null) {
      json.putPOJO("allowed", seen.allowed());
    }
    if (seen.catalog() != null) {
      ArrayNode catalog = json.putArray("catalog");
      seen.catalog().forEach(item -> catalog.addRawValue(raw(ExplicitWriter.posted(item))));
      json.putPOJO("history", scenario.history());
    }
    return json;
  }

  private static ObjectNode demand(Demand told, long step) {
    return Json.object()
        .put("id", told.id())
        .put("arrival", told.arrival())
        .put("remainingBudget", told.hasBudget() ? Long.valueOf(told.budgetEnd() - step) : null)
        .put("weight", told.weight())
        .putRawValue("told", raw(ExplicitWriter.utility(told)))
        .put("toldTruth", told.told().isEmpty());
  }

  private static ObjectNode candidate(Pick pick) {
    Item item = requireNonNull(pick.item());
    return Json.object()
        .put("item", item.id())
        .put("gain", pick.gain())
        .put("duration", item.duration());
  }

  private static RawValue raw(byte[] json) {
    return new RawValue(new String(json, StandardCharsets.UTF_8));
  }
}
