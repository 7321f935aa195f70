package dev.setlist.scenario.explicit;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads and writes the field {@code order} of the explicit form. */
public final class ArrivalOrders {
  private static final List<String> EVENTS =
      Stream.of(ArrivalOrder.Event.values()).map(ArrivalOrders::nameOf).toList();

  private ArrivalOrders() {}

  private static String nameOf(ArrivalOrder.Event event) {
    return event.name().toLowerCase(Locale.ROOT);
  }

  public static ArrivalOrder read(Node node) {
    node.only("named", "late");
    return new ArrivalOrder(
        node.get("named").or(List.of(), Node::texts),
        node.get("late").or(List.of(), events -> events.list(ArrivalOrders::readLate)));
  }

  private static ArrivalOrder.Late readLate(Node node) {
    node.only("step", "afterItems", "event", "of");
    return new ArrivalOrder.Late(
        node.get("step").wholeNumber(0, Long.MAX_VALUE),
        node.get("afterItems").wholeNumber(0, Long.MAX_VALUE),
        ArrivalOrder.Event.valueOf(
            node.get("event").choice("event", EVENTS).toUpperCase(Locale.ROOT)),
        node.get("of").text());
  }

  static void write(ArrivalOrder order, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeFieldName("named");
    json.writeArray(order.named().toArray(String[]::new), 0, order.named().size());
    json.writeArrayFieldStart("late");
    for (ArrivalOrder.Late late : order.late()) {
      json.writeStartObject();
      json.writeNumberField("step", late.step());
      json.writeNumberField("afterItems", late.afterItems());
      json.writeStringField("event", nameOf(late.event()));
      json.writeStringField("of", late.of());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
