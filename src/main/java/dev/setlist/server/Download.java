package dev.setlist.server;

import akka.NotUsed;
import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.StreamConverters;
import akka.util.ByteString;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Status;
import java.io.IOException;
import java.io.OutputStream;
import java.text.Normalizer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A streamed reply. The result of a long run would not fit in memory as one body. */
final class Download {
  static final ContentType M3U = ContentTypes.parse("audio/x-mpegurl; charset=UTF-8");

  private static final int MAX_NAME_LENGTH = 80;
  private static final Logger LOG = LoggerFactory.getLogger(Download.class);
  private static final ThreadFactory THREADS = Futures.daemons("setlist-download");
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
                  Thread writer = THREADS.newThread(() -> write(content, out, outcome));
                  writer.start();
                  return writer;
                })
            .concat(Source.completionStageSource(outcome));
    return HttpResponse.create().withEntity(HttpEntities.createChunked(type, body));
  }

  /**
   * A header that names a run's file, such as {@code radio-plan-unfinished-schedule.csv}.
   *
   * @param disposition {@code attachment} or {@code inline}
   * @param subject the user's text, of which only Latin letters and digits are kept
   */
  static HttpHeader fileName(String disposition, String subject, Status status, String name) {
    String plain =
        Normalizer.normalize(subject + "-", Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9]+", "-");
    String start =
        plain.substring(Math.max(0, plain.length() - MAX_NAME_LENGTH)).replaceFirst("^-", "");
    String mark = status.state() == Status.State.FINISHED ? "" : "unfinished-";
    return RawHeader.create(
        "Content-Disposition", disposition + "; filename=\"" + start + mark + name + "\"");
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
