package dev.setlist.server;

import akka.NotUsed;
import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.StreamConverters;
import akka.util.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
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

  static HttpResponse of(ContentType type, Content content) {
    return of(type, content, WRITE_TIMEOUT);
  }

  /**
   * Each download has its own thread, so a slow client delays no other client. If the content is
   * not written whole, the body fails, and the client sees a broken connection.
   */
  static HttpResponse of(ContentType type, Content content, Duration writeTimeout) {
    // Closing the output stream ends its source normally, so a second source carries the outcome.
    CompletableFuture<Source<ByteString, NotUsed>> outcome = new CompletableFuture<>();
    Source<ByteString, ?> body =
        StreamConverters.asOutputStream(writeTimeout)
            .mapMaterializedValue(
                out -> {
                  Thread writer =
                      new Thread(() -> write(content, out, outcome), "setlist-download");
                  writer.setDaemon(true);
                  writer.start();
                  return writer;
                })
            .concat(Source.completionStageSource(outcome));
    return HttpResponse.create().withEntity(HttpEntities.createChunked(type, body));
  }

  private static void write(
      Content content, OutputStream out, CompletableFuture<Source<ByteString, NotUsed>> outcome) {
    try {
      content.writeTo(out);
      outcome.complete(Source.empty());
      // This throws if the content has closed the stream, but the outcome is settled by then.
      out.close();
    } catch (IOException failure) {
      LOG.debug("A download was interrupted", failure);
      outcome.completeExceptionally(failure);
    } catch (RuntimeException | OutOfMemoryError failure) {
      LOG.warn("A download failed", failure);
      outcome.completeExceptionally(failure);
    }
  }
}
