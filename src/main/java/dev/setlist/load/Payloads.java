package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.util.ByteString;
import akka.util.ByteStringBuilder;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * The arrivals that a feed sends, generated and serialized in advance so that sending only copies
 * bytes. They are reused in a cycle: demands get new ids, and items keep theirs.
 *
 * @param scenario the JSON that starts the feed's run
 * @param joinsDemands whether the feed has no run of its own, and goes to that of the demands
 */
record Payloads(
    ArrivalKind kind, ByteString scenario, List<byte[]> arrivals, boolean joinsDemands) {
  private static final int MAX_ARRIVALS = 50_000;
  private static final int MAX_BYTES = 16 << 20;
  private static final byte[] ID_PREFIX = "{\"id\":\"d".getBytes(UTF_8);

  /**
   * The items of a scenario with a pool, for the run that gets its demands. The feed decides when
   * they arrive.
   */
  static Payloads drawPoolItems(Scenario scenario) {
    Set<String> pinned = scenario.pinnedItems();
    List<byte[]> arrivals =
        serialize(
            scenario.catalog().items().stream()
                .filter(item -> !pinned.contains(item.id()))
                .iterator(),
            item -> ExplicitWriter.posted(item.availableFrom(0).availableUntil(Long.MAX_VALUE)));
    if (arrivals.isEmpty()) {
      throw new BadInputException("it has no items to send");
    }
    return new Payloads(ArrivalKind.ITEMS, ByteString.emptyByteString(), arrivals, true);
  }

  static Payloads draw(ArrivalKind kind, Scenario scenario) {
    boolean demands = kind == ArrivalKind.DEMANDS;
    List<byte[]> arrivals =
        demands
            ? serialize(scenario.arrivals(), ExplicitWriter::wish)
            : serialize(scenario.items().iterator(), ExplicitWriter::posted);
    if (arrivals.isEmpty()) {
      throw new BadInputException("it has no " + kind.id() + " to send");
    }
    ByteStringBuilder json = ByteString.createBuilder();
    try {
      ExplicitWriter.write(
          scenario,
          demands ? scenario.items() : List.of(),
          demands ? List.of() : scenario.demands(),
          json.asOutputStream());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new Payloads(kind, json.result().compact(), arrivals, false);
  }

  private static <T> List<byte[]> serialize(Iterator<T> source, Function<T, byte[]> writer) {
    List<byte[]> arrivals = new ArrayList<>();
    for (long bytes = 0;
        arrivals.size() < MAX_ARRIVALS && bytes < MAX_BYTES && source.hasNext(); ) {
      byte[] arrival = writer.apply(source.next());
      arrivals.add(arrival);
      bytes += arrival.length;
    }
    return arrivals;
  }

  /** A JSON array of {@code count} arrivals, starting at index {@code first}. */
  ByteString body(long first, int count) {
    int size = 1;
    for (long index = first; index < first + count; index++) {
      size += at(index).length + 1 + (kind == ArrivalKind.ITEMS ? 0 : ID_PREFIX.length + 20);
    }
    ByteBuffer body = ByteBuffer.allocate(size);
    for (long index = first; index < first + count; index++) {
      byte[] arrival = at(index);
      body.put((byte) (index == first ? '[' : ','));
      if (kind == ArrivalKind.ITEMS) {
        body.put(arrival);
      } else {
        body.put(ID_PREFIX)
            .put(Long.toString(index).getBytes(UTF_8))
            .put((byte) '"')
            .put((byte) ',');
        body.put(arrival, 1, arrival.length - 1);
      }
    }
    body.put((byte) ']');
    return ByteString.fromArrayUnsafe(body.array(), 0, body.position());
  }

  private byte[] at(long index) {
    return arrivals.get((int) (index % arrivals.size()));
  }
}
