package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import akka.http.javadsl.Http;
import akka.http.javadsl.model.ContentTypes;
import dev.setlist.engine.Engine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DownloadTest {
  private static final Engine ENGINE = Engine.start();
  private static final String LAST_CHUNK = "\r\n0\r\n\r\n";

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  /** Requests a download, and reads it only once its content has been written or given up. */
  private static String fetch(String protocol, Duration timeout, Download.Content content)
      throws IOException {
    CompletableFuture<Void> written = new CompletableFuture<>();
    Download.Content watched =
        out -> {
          // Like Jackson's generators, this closes the stream after a failure too.
          try (out) {
            content.writeTo(out);
          } finally {
            written.complete(null);
          }
        };
    int port =
        Http.get(ENGINE.launcher().system())
            .newServerAt("127.0.0.1", 0)
            .logTo(akka.event.NoLogging$.MODULE$)
            .bindSync(request -> Download.of(ContentTypes.TEXT_CSV_UTF8, watched, timeout))
            .toCompletableFuture()
            .join()
            .localAddress()
            .getPort();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      socket
          .getOutputStream()
          .write(
              ("GET / " + protocol + "\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      written.join();
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    } catch (SocketException reset) {
      return "reset";
    }
  }

  @Test
  void aWholeDownloadEndsProperly() throws IOException {
    assertThat(fetch("HTTP/1.1", Duration.ofMinutes(1), out -> out.write("all".getBytes(UTF_8))))
        .endsWith("all" + LAST_CHUNK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1", "HTTP/1.0"})
  void aStalledReaderGetsABrokenConnection(String protocol) throws IOException {
    String reply =
        fetch(
            protocol,
            Duration.ofMillis(300),
            out -> {
              for (int i = 0; i < 2000; i++) {
                out.write(new byte[1 << 16]);
              }
            });
    assertThat(reply.substring(reply.length() - 5)).isEqualTo("reset");
  }

  @Test
  void aFailingWriterGivesABrokenConnection() throws IOException {
    Download.Content failing =
        out -> {
          out.write('x');
          throw new IOException("no more");
        };
    assertThat(fetch("HTTP/1.1", Duration.ofMinutes(1), failing)).isEqualTo("reset");
  }
}
