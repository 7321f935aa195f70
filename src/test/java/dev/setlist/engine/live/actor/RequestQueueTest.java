package dev.setlist.engine.live.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.protocol.RunProtocol.Finish;
import dev.setlist.engine.live.protocol.RunProtocol.GetView;
import dev.setlist.engine.live.protocol.RunProtocol.PostItems;
import dev.setlist.engine.live.protocol.RunProtocol.Request;
import dev.setlist.model.Item;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RequestQueueTest {
  private final RequestQueue queue = new RequestQueue();

  private Request post(int size) {
    return add(new PostItems(Collections.nCopies(size, Item.of("a")), new CompletableFuture<>()));
  }

  private Request add(Request request) {
    queue.add(request);
    return request;
  }

  @Test
  void postsAreTakenTogetherButNeverOvertakeAnotherRequest() {
    Request first = post(1);
    Request second = post(1);
    Request finish = add(new Finish(new CompletableFuture<>()));
    Request late = post(1);
    queue.startRound();
    assertThat(queue.take()).containsExactly(first, second);
    assertThat(queue.take()).containsExactly(finish);
    assertThat(queue.take()).containsExactly(late);
  }

  @Test
  void aRoundEndsAtTheLimitOfArrivals() {
    Request first = post(1023);
    Request second = post(5);
    Request third = post(1);
    queue.startRound();
    assertThat(queue.take()).containsExactly(first, second);
    assertThat(queue.isRoundOver()).isTrue();
    queue.startRound();
    assertThat(queue.take()).containsExactly(third);
  }

  @Test
  void laterRequestsDoNotExtendARound() {
    add(new GetView(new CompletableFuture<>()));
    queue.startRound();
    add(new GetView(new CompletableFuture<>()));
    assertThat(queue.isRoundOver()).isFalse();
    assertThat(queue.take()).hasSize(1);
    assertThat(queue.isRoundOver()).isTrue();
  }
}
