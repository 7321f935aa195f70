package dev.setlist.scenario.explicit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.model.Utility;
import dev.setlist.scenario.text.JsonOutput;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Extension;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.UtilityType;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Writes a scenario in the explicit form, as JSON with one item or demand on each line. */
public final class ExplicitWriter {
  private static final JsonFactory FACTORY = JsonOutput.newFactory();

  private final JsonGenerator json;

  /** True lengths are written only where they change a pick. */
  private boolean writesSeconds;

  private ExplicitWriter(JsonGenerator json) {
    this.json = json;
  }

  /**
   * Leaves the stream open.
   *
   * @throws BadInputException if a demand has a custom utility, which has no written form
   */
  public static void write(Scenario scenario, OutputStream out) throws IOException {
    if (scenario.isEndless()) {
      throw new BadInputException("an endless scenario has no explicit form; give it a size");
    }
    write(scenario, scenario.demands(), out);
  }

  /** The same, with these demands in place of its own. */
  public static void write(Scenario scenario, Iterable<Demand> demands, OutputStream out)
      throws IOException {
    write(scenario, scenario.items(), demands, out);
  }

  /** The same, with these items too in place of its own. */
  public static void write(
      Scenario scenario, Iterable<Item> items, Iterable<Demand> demands, OutputStream out)
      throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT);
      new ExplicitWriter(json.setPrettyPrinter(new LineAnEntry()))
          .scenario(scenario, items, demands);
      json.writeRaw('\n');
    }
  }

  /** Writes one into a document that is under way. */
  public static void write(Item item, JsonGenerator json) throws IOException {
    new ExplicitWriter(json).item(item);
  }

  /** Writes one into a document that is under way. */
  public static void write(Demand demand, JsonGenerator json) throws IOException {
    new ExplicitWriter(json).demand(demand);
  }

  /** An item as it is posted to a run. */
  public static byte[] posted(Item item) {
    return bytes(writer -> writer.item(item));
  }

  /**
   * An object with what a demand wants and its budget, but not who it is or when it comes. Its
   * budget is the length of its stay, since the step at which it will arrive is not known.
   */
  public static byte[] wish(Demand demand) {
    return bytes(
        writer -> {
          writer.json.writeStartObject();
          writer.json.writeNumberField("budget", demand.steps());
          writer.wants(demand);
          writer.json.writeEndObject();
        });
  }

  /** A demand's utility alone. */
  public static byte[] utility(Demand demand) {
    return bytes(writer -> writer.utility(demand.utility(), demand));
  }

  private static byte[] bytes(ValueWriter<ExplicitWriter> content) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      content.write(new ExplicitWriter(json));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }

  private void scenario(Scenario scenario, Iterable<Item> items, Iterable<Demand> demands)
      throws IOException {
    json.writeStartObject();
    writesSeconds = ConstraintTypes.drift(scenario).isPresent();
    json.writeNumberField("version", 1);
    json.writeStringField("name", scenario.name());
    json.writeStringField("model", scenario.model().id());
    json.writeStringField("policy", scenario.policy());
    json.writeNumberField("seed", scenario.seed());
    json.writeBooleanField("repeats", scenario.repeats());
    if (scenario.pool().isPresent()) {
      json.writeNumberField("pool", scenario.pool().getAsInt());
    }
    if (scenario.clock().isPresent()) {
      clock(scenario.clock().get());
    }
    if (scenario.length().isPresent()) {
      json.writeNumberField("length", scenario.length().getAsInt());
    }
    if (!scenario.allConstraints().isEmpty()) {
      list(
          "constraints",
          RunLength.listCalendars(scenario, demands).allConstraints(),
          this::constraint);
    }
    if (!scenario.played().isEmpty()) {
      list("played", scenario.played(), this::played);
    }
    if (!scenario.popular().isEmpty()) {
      list("popular", scenario.popular(), json::writeString);
    }
    if (!scenario.lists().isEmpty()) {
      json.writeObjectFieldStart("lists");
      for (Map.Entry<String, List<@Nullable String>> each : scenario.lists().entrySet()) {
        list(each.getKey(), each.getValue(), json::writeString);
      }
      json.writeEndObject();
    }
    if (!scenario.playlist().isEmpty()) {
      playlist(scenario);
    }
    if (scenario.listsItems()) {
      list("items", items, this::item);
    }
    if (scenario.feedback()) {
      json.writeBooleanField("feedback", true);
    }
    if (!scenario.history().isEmpty()) {
      list(
          "history",
          scenario.history(),
          ids -> json.writeArray(ids.toArray(String[]::new), 0, ids.size()));
    }
    list("demands", demands, this::demand);
    if (!scenario.arrivalOrder().equals(ArrivalOrder.DEFAULT)) {
      json.writeFieldName("order");
      ArrivalOrders.write(scenario.arrivalOrder(), json);
    }
    json.writeEndObject();
  }

  /** An entry that is or was no item keeps its length, which other items would change. */
  private void playlist(Scenario scenario) throws IOException {
    json.writeArrayFieldStart("playlist");
    for (int entry = 0; entry < scenario.playlist().size(); entry++) {
      String id = scenario.playlist().get(entry);
      int steps = scenario.playlistSteps().get(entry);
      if (steps == 0 && scenario.catalog().indexOf(id) >= 0) {
        json.writeString(id);
      } else {
        json.writeStartObject();
        json.writeStringField("id", id);
        json.writeNumberField("duration", steps);
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private void played(Pick pick) throws IOException {
    json.writeStartObject();
    json.writeNumberField("step", pick.step());
    json.writeStringField("item", requireNonNull(pick.item()).id());
    json.writeEndObject();
  }

  private void clock(StepClock clock) throws IOException {
    json.writeFieldName("stepSeconds");
    json.writeNumber(BigDecimal.valueOf(clock.stepSeconds()).stripTrailingZeros().toPlainString());
    if (clock.start().isPresent()) {
      json.writeStringField("start", clock.start().get());
    }
    if (clock.timeZone().isPresent()) {
      json.writeStringField("timeZone", clock.timeZone().get().getId());
    }
  }

  private void constraint(AnyConstraint constraint) throws IOException {
    ConstraintType<AnyConstraint> type = ConstraintTypes.of(constraint);
    typed(type, out -> type.write(constraint, out));
  }

  private void item(Item item) throws IOException {
    Embedding vector = item.vector();
    boolean labelled = !item.label().equals(item.id());
    if (!labelled
        && item.covers().isEmpty()
        && item.groups().isEmpty()
        && vector == null
        && !item.isTimed()) {
      json.writeString(item.id());
      return;
    }
    json.writeStartObject();
    json.writeStringField("id", item.id());
    if (labelled) {
      json.writeStringField("label", item.label());
    }
    if (!item.covers().isEmpty()) {
      list("covers", item.covers(), json::writeString);
    }
    map("groups", item.allGroups(), this::groups);
    if (vector != null) {
      json.writeFieldName("vector");
      vector(vector);
    }
    timing(item);
    json.writeEndObject();
  }

  private void groups(List<String> names) throws IOException {
    if (names.size() == 1) {
      json.writeString(names.get(0));
    } else {
      json.writeArray(names.toArray(String[]::new), 0, names.size());
    }
  }

  private void timing(Item item) throws IOException {
    if (item.duration() > 1) {
      json.writeNumberField("duration", item.duration());
    }
    if (writesSeconds && item.seconds() > 0) {
      json.writeNumberField("seconds", item.seconds());
    }
    if (item.from() > 0) {
      json.writeNumberField("from", item.from());
    }
    if (item.until() < Long.MAX_VALUE) {
      json.writeNumberField("until", item.until());
    }
  }

  private void demand(Demand demand) throws IOException {
    json.writeStartObject();
    json.writeStringField("id", demand.id());
    if (demand.hasOwnSlots()) {
      json.writeFieldName("slots");
      json.writeArray(demand.slots(), 0, demand.budget());
    } else {
      json.writeNumberField("arrival", demand.arrival());
      if (demand.hasBudget()) {
        json.writeNumberField("budget", demand.budget());
      }
    }
    if (demand.leaves().isPresent()) {
      json.writeNumberField("leaves", demand.leaves().getAsLong());
    }
    wants(demand);
    json.writeEndObject();
  }

  private void wants(Demand demand) throws IOException {
    if (demand.patience().isPresent()) {
      json.writeNumberField("patience", demand.patience().getAsInt());
    }
    if (demand.weight() != 1) {
      json.writeNumberField("weight", demand.weight());
    }
    json.writeFieldName("utility");
    utility(demand.utility(), demand);
    if (demand.told().isPresent()) {
      json.writeFieldName("told");
      utility(demand.told().get(), demand);
    }
  }

  private void utility(Utility utility, Demand demand) throws IOException {
    UtilityType<Utility> type =
        UtilityTypes.of(utility)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the demand "
                            + Spelling.quote(demand.id())
                            + " has a custom utility, which cannot be written"));
    typed(type, out -> type.write(utility, out));
  }

  /** Collects the fields first, so that a broken stream is not blamed on a plug-in. */
  private void typed(Extension type, Consumer<FieldWriter> writer) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("type", type.name());
    writer.accept(fields::put);
    value(fields, type);
  }

  private void value(@Nullable Object value, Extension source) throws IOException {
    if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof Embedding vector) {
      vector(vector);
    } else if (value instanceof Iterable<?> elements) {
      json.writeStartArray();
      for (Object element : toArray(elements)) {
        if (element instanceof String text) {
          json.writeString(text);
        } else if (element == null) {
          json.writeNull();
        } else {
          value(element, source);
        }
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> fields) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        json.writeFieldName(String.valueOf(field.getKey()));
        value(field.getValue(), source);
      }
      json.writeEndObject();
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof Integer || value instanceof Long) {
      json.writeNumber(((Number) value).longValue());
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      json.writeNumber(number.doubleValue());
    } else {
      throw new PluginException(source, "wrote " + value + ", which has no form in JSON");
    }
  }

  /** An array is quicker to walk than a list of unknown class. */
  private static Object[] toArray(Iterable<?> elements) {
    return elements instanceof Collection<?> all
        ? all.toArray()
        : StreamSupport.stream(elements.spliterator(), false).toArray();
  }

  private void vector(Embedding vector) throws IOException {
    json.writeArray(vector.components(), 0, vector.length());
  }

  private <T> void list(String name, Iterable<T> values, ValueWriter<T> writer) throws IOException {
    json.writeArrayFieldStart(name);
    for (T value : values) {
      writer.write(value);
    }
    json.writeEndArray();
  }

  private <T> void map(String name, Map<String, T> values, ValueWriter<T> writer)
      throws IOException {
    if (!values.isEmpty()) {
      json.writeObjectFieldStart(name);
      for (Map.Entry<String, T> entry : new TreeMap<>(values).entrySet()) {
        json.writeFieldName(entry.getKey());
        writer.write(entry.getValue());
      }
      json.writeEndObject();
    }
  }

  private interface ValueWriter<T> {
    void write(T value) throws IOException;
  }

  /** Breaks lines between the top-level fields and between the elements of their lists. */
  private static final class LineAnEntry extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 1 ? ",\n " : ",");
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 2 ? "\n  " : "");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(',');
      beforeArrayValues(json);
    }
  }
}
