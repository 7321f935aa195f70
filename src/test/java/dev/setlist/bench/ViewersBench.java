package dev.setlist.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.scenario.document.Simulations;
import dev.setlist.testing.Client;
import dev.setlist.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * Measures how much viewers slow a run at max speed. The viewers are raw sockets, to keep their own
 * CPU use low.
 */
final class ViewersBench {
  private static final int VIEWERS = 500;
  private static final long NANOS_PER_ROUND = 4_000_000_000L;

  private final Client api;
  private final URI address;
  private final String run;
  private double bytesPerSecond;

  private ViewersBench(String url) {
    api = new Client(url);
    address = URI.create(url);
    run =
        "/api/v1/runs/"
            + api.raw(
                    "POST",
                    "/api/v1/runs?set=audience.size=endless",
                    Simulations.text("radio"),
                    "Content-Type",
                    "application/yaml")
                .ok()
                .get("id")
                .asText();
  }

  static void viewers(Bench bench) {
    try (ServerProcess server = ServerProcess.start("1g")) {
      ViewersBench rounds = new ViewersBench(server.url());
      double[] speeds =
          Bench.medians(3, 5, () -> rounds.stepsPerSecond(0), () -> rounds.stepsPerSecond(VIEWERS));
      Bench.report(
          "endless radio",
          "%,.0f steps a second alone, %,.0f with %d viewers: %.0f%%, sending %.1f MB a second",
          speeds[0],
          speeds[1],
          VIEWERS,
          100 * speeds[1] / speeds[0],
          rounds.bytesPerSecond / 1e6);
    }
  }

  private double stepsPerSecond(int viewers) {
    try (Selector selector = Selector.open()) {
      for (int i = 0; i < viewers; i++) {
        connect().register(selector, SelectionKey.OP_READ);
      }
      read(selector, NANOS_PER_ROUND / 4);
      long start = System.nanoTime();
      long before = step();
      long bytes = read(selector, NANOS_PER_ROUND);
      double steps = (double) (step() - before);
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      bytesPerSecond = (double) bytes / seconds;
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
      return steps / seconds;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private SocketChannel connect() throws IOException {
    SocketChannel socket =
        SocketChannel.open(new InetSocketAddress(address.getHost(), address.getPort()));
    String handshake =
        String.join(
            "\r\n",
            "GET " + run + "/live HTTP/1.1",
            "Host: " + address.getAuthority(),
            "Connection: Upgrade",
            "Upgrade: websocket",
            "Sec-WebSocket-Version: 13",
            "Sec-WebSocket-Key: " + "A".repeat(22) + "==",
            "",
            "");
    socket.write(ByteBuffer.wrap(handshake.getBytes(UTF_8)));
    socket.configureBlocking(false);
    return socket;
  }

  private static long read(Selector selector, long nanos) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 17);
    long bytes = 0;
    for (long end = System.nanoTime() + nanos; System.nanoTime() < end; ) {
      selector.select(20);
      for (SelectionKey key : selector.selectedKeys()) {
        int count = ((SocketChannel) key.channel()).read(buffer.clear());
        assertThat(count).as("a viewer was cut off").isNotNegative();
        bytes += count;
      }
      selector.selectedKeys().clear();
    }
    return bytes;
  }

  private long step() {
    return api.raw("GET", run, "").ok().get("step").asLong();
  }
}
