package dev.setlist.scenario.output;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.setlist.constraint.Shortfall;
import dev.setlist.model.Item;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.text.JsonOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a result as one JSON document. */
public final class ResultWriter {
  private final Scenario scenario;
  private final Result result;
  private final @Nullable TimeSpent timeSpent;
  private Duration loadTime = Duration.ZERO;
  private long skippedLines;
  private long sequenceFrom;
  private long[] itemNumbers = {};
  private @Nullable Double upperBound;

  /**
   * @param timeSpent null if it is not known
   */
  public ResultWriter(Scenario scenario, Result result, @Nullable TimeSpent timeSpent) {
    this.timeSpent = timeSpent;
    this.scenario = scenario;
    this.result = result;
  }

  public ResultWriter loadTime(Duration loadTime) {
    this.loadTime = loadTime;
    return this;
  }

  public ResultWriter skippedLines(long skippedLines) {
    this.skippedLines = skippedLines;
    return this;
  }

  public ResultWriter sequenceFrom(long step) {
    this.sequenceFrom = step;
    return this;
  }

  public ResultWriter itemNumbers(long[] numbers) {
    this.itemNumbers = numbers;
    return this;
  }

  public ResultWriter upperBound(@Nullable Double bound) {
    this.upperBound = bound;
    return this;
  }

  /** Leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    try (JsonGenerator json = JsonOutput.newFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      json.writeStringField("policy", result.policy());
      json.writeStringField("guarantee", result.guarantee());
      json.writeNumberField("utility", result.utility());
      json.writeArrayFieldStart("sequence");
      for (Item item : result.sequence()) {
        json.writeString(item == null ? null : item.id());
      }
      json.writeEndArray();
      json.writeNumberField("sequenceFrom", sequenceFrom);
      json.writeNumberField(
          "shortfall", Shortfall.total(scenario, result.sequence(), sequenceFrom));
      if (itemNumbers.length > 0) {
        json.writeArrayFieldStart("itemNumbers");
        for (long number : itemNumbers) {
          json.writeObject(number < 0 ? null : number);
        }
        json.writeEndArray();
      }
      if (scenario.clock().isPresent()) {
        json.writeNumberField("stepSeconds", scenario.clock().get().stepSeconds());
        json.writeStringField("start", scenario.clock().get().start().orElse(null));
        json.writeStringField(
            "timeZone", scenario.clock().get().timeZone().map(ZoneId::getId).orElse(null));
      }
      if (upperBound == null) {
        json.writeNullField("upperBound");
      } else {
        json.writeNumberField("upperBound", upperBound);
        json.writeStringField("proven", Bound.inWords(result.utility(), upperBound));
      }
      writeStream(json);
      writeDemands(json);
      json.writeObjectFieldStart("seconds");
      json.writeNumberField("load", (double) loadTime.toNanos() / 1e9);
      json.writeNumberField("solve", (double) result.solveTime().toNanos() / 1e9);
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private void writeDemands(JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("demands");
    json.writeNumberField("count", result.turnout().demands());
    json.writeNumberField("unserved", result.turnout().unserved());
    json.writeNumberField("failed", result.turnout().failed());
    if (timeSpent == null) {
      json.writeNullField("steps");
    } else {
      json.writeNumberField("steps", timeSpent.steps());
      if (scenario.clock().isPresent()) {
        json.writeNumberField("seconds", scenario.clock().get().seconds(timeSpent.steps()));
      }
    }
    json.writeNumberField("impatient", timeSpent == null ? 0 : timeSpent.impatient());
    json.writeEndObject();
  }

  private void writeStream(JsonGenerator json) throws IOException {
    Standing standing = result.standing();
    if (standing == null) {
      json.writeNullField("peakItemsHeld");
      return;
    }
    json.writeNumberField("peakItemsHeld", standing.peakItemsHeld());
    json.writeNumberField("itemsSeen", standing.itemsSeen());
    json.writeNumberField("skippedLines", skippedLines);
    List<PrefixQuality> prefixes = PrefixQuality.of(scenario, result.sequence());
    if (!prefixes.isEmpty()) {
      json.writeFieldName("relevance");
      json.writeArray(
          prefixes.stream().mapToDouble(PrefixQuality::relevance).toArray(), 0, prefixes.size());
      json.writeFieldName("diversity");
      json.writeArray(
          prefixes.stream().mapToDouble(PrefixQuality::diversity).toArray(), 0, prefixes.size());
    }
  }
}
