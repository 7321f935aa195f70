package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.http.javadsl.Http;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.http.javadsl.model.ws.WebSocketRequest;
import akka.japi.Pair;
import akka.stream.Attributes;
import akka.stream.BoundedSourceQueue;
import akka.stream.Materializer;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A WebSocket that reads a frame only when it is asked for one, so it can act as a stalled viewer.
 * It uses Akka's client, since JDK 17's client sometimes garbles a frame that follows the handshake
 * closely.
 */
public final class Viewer implements AutoCloseable {
  private static final ActorSystem<Void> SYSTEM =
      ActorSystem.create(
          Behaviors.empty(),
          "viewers",
          ConfigFactory.load(ConfigFactory.parseString("akka { daemonic = on, loglevel = OFF }")));

  private final Consumer<String> check;
  private final SinkQueueWithCancel<String> frames;
  private final BoundedSourceQueue<Message> words;

  /** Fails, with the status in its message, if the server refuses. */
  Viewer(WebSocketRequest request, Consumer<String> check) {
    this.check = check;
    Sink<Message, SinkQueueWithCancel<String>> texts =
        Flow.<Message>create()
            .flatMapConcat(
                frame -> frame.asTextMessage().getStreamedText().fold("", String::concat))
            .toMat(Sink.<String>queue().withAttributes(Attributes.inputBuffer(1, 1)), Keep.right());
    var opened =
        Http.get(SYSTEM)
            .singleWebSocketRequest(
                request,
                Flow.fromSinkAndSourceMat(texts, Source.<Message>queue(8), Pair::create),
                Materializer.matFromSystem(SYSTEM));
    frames = opened.second().first();
    words = opened.second().second();
    int status = opened.first().toCompletableFuture().join().response().status().intValue();
    assertThat(status).withFailMessage("the handshake got %d", status).isEqualTo(101);
  }

  /** The next frame, or JSON's null once the socket has closed. */
  public JsonNode next() throws InterruptedException {
    try {
      Optional<String> frame = frames.pull().toCompletableFuture().get();
      frame.ifPresent(check);
      return Client.parse(frame.orElse("null"));
    } catch (ExecutionException broken) {
      return Client.parse("null");
    }
  }

  public JsonNode until(Predicate<JsonNode> test) throws InterruptedException {
    JsonNode frame = next();
    while (!test.test(frame)) {
      assertThat(frame.isNull()).as("the socket closed").isFalse();
      frame = next();
    }
    return frame;
  }

  public void say(String text) {
    words.offer(TextMessage.create(text));
  }

  @Override
  public void close() {
    frames.cancel();
    words.complete();
  }
}
