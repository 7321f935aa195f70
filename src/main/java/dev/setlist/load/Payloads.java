package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.util.ByteString;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/**
 * What a feed sends, drawn and written out beforehand, so that sending costs little more than a
 * copy. When the stock is used up it starts again: demands under new ids, items under their own.
 */
final class Payloads {
  private static final int MOST_ARRIVALS = 50_000;
  private static final int MOST_BYTES = 16 << 20;
  private static final byte[] BEFORE_ID = "{\"id\":\"d".getBytes(UTF_8);

  private final ArrivalKind kind;
  private final byte[] run;
  private final List<byte[]> stock;

  private Payloads(ArrivalKind kind, byte[] run, List<byte[]> stock) {
    this.kind = kind;
    this.run = run;
    this.stock = stock;
  }

  static Payloads draw(ArrivalKind kind, Scenario scenario) {
    boolean demands = kind == ArrivalKind.DEMANDS;
    List<byte[]> stock =
        demands
            ? stock(scenario.arrivals(), ExplicitWriter::wish)
            : stock(scenario.items().iterator(), ExplicitWriter::posted);
    if (stock.isEmpty()) {
      throw new BadInputException("it has no " + kind.id() + " to send");
    }
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    try {
      ExplicitWriter.write(
          scenario,
          demands ? scenario.items() : List.of(),
          demands ? List.of() : scenario.demands(),
          run);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new Payloads(kind, run.toByteArray(), stock);
  }

  private static <T> List<byte[]> stock(Iterator<T> source, Function<T, byte[]> writer) {
    List<byte[]> stock = new ArrayList<>();
    for (long bytes = 0; stock.size() < MOST_ARRIVALS && bytes < MOST_BYTES && source.hasNext(); ) {
      byte[] arrival = writer.apply(source.next());
      stock.add(arrival);
      bytes += arrival.length;
    }
    return stock;
  }

  /** The scenario of the run that takes the arrivals. */
  ByteString run() {
    return ByteString.fromArrayUnsafe(run);
  }

  /** A JSON array of so many arrivals, from the one with this number on. */
  ByteString body(long first, int count) {
    int size = 1;
    for (long number = first; number < first + count; number++) {
      size += at(number).length + 1 + (kind == ArrivalKind.ITEMS ? 0 : BEFORE_ID.length + 20);
    }
    ByteBuffer body = ByteBuffer.allocate(size);
    for (long number = first; number < first + count; number++) {
      byte[] arrival = at(number);
      body.put((byte) (number == first ? '[' : ','));
      if (kind == ArrivalKind.ITEMS) {
        body.put(arrival);
      } else {
        body.put(BEFORE_ID)
            .put(Long.toString(number).getBytes(UTF_8))
            .put((byte) '"')
            .put((byte) ',');
        body.put(arrival, 1, arrival.length - 1);
      }
    }
    body.put((byte) ']');
    return ByteString.fromArrayUnsafe(body.array(), 0, body.position());
  }

  private byte[] at(long number) {
    return stock.get((int) (number % stock.size()));
  }
}
