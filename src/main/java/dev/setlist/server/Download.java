package dev.setlist.server;

import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.stream.javadsl.StreamConverters;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A streamed reply. The result of a long run would not fit in memory as one body. */
final class Download {
  private static final Logger LOG = LoggerFactory.getLogger(Download.class);
  private static final Duration WRITE_TIMEOUT = Duration.ofMinutes(1);

  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private Download() {}

  /** Each download has its own thread, so a slow client delays no other client. */
  static HttpResponse of(ContentType type, Content content) {
    return HttpResponse.create()
        .withEntity(
            HttpEntities.createChunked(
                type,
                StreamConverters.asOutputStream(WRITE_TIMEOUT)
                    .mapMaterializedValue(
                        out -> {
                          Thread writer = new Thread(() -> write(content, out), "setlist-download");
                          writer.setDaemon(true);
                          writer.start();
                          return writer;
                        })));
  }

  private static void write(Content content, OutputStream out) {
    try (out) {
      content.writeTo(out);
    } catch (IOException | RuntimeException failure) {
      LOG.debug("A download was interrupted", failure);
    }
  }
}
