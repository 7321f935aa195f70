package dev.setlist.engine.live.actor;

import static dev.setlist.engine.live.Fixtures.posted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunRequest.Finish;
import dev.setlist.engine.live.protocol.RunRequest.GetView;
import dev.setlist.engine.live.protocol.RunRequest.PostItems;
import dev.setlist.model.Item;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class RequestQueueTest {
  private final RequestQueue queue = new RequestQueue();

  private int asked;

  private Ask post(int size) {
    return add(new PostItems(posted(Collections.nCopies(size, Item.of("a"))), true));
  }

  private Ask add(RunRequest<?> request) {
    Ask ask = new Ask(request, null, new Caller(null, ++asked));
    queue.add(ask);
    return ask;
  }

  @Test
  void postsAreTakenTogetherButNeverOvertakeAnotherRequest() {
    Ask first = post(1);
    Ask second = post(1);
    Ask finish = add(new Finish());
    Ask late = post(1);
    queue.startRound();
    assertThat(queue.take()).containsExactly(first, second);
    assertThat(queue.take()).containsExactly(finish);
    assertThat(queue.take()).containsExactly(late);
  }

  @Test
  void aRoundEndsAtTheLimitOfArrivals() {
    Ask first = post(1023);
    Ask second = post(5);
    Ask third = post(1);
    queue.startRound();
    assertThat(queue.take()).containsExactly(first, second);
    assertThat(queue.isRoundOver()).isTrue();
    queue.startRound();
    assertThat(queue.take()).containsExactly(third);
  }

  @Test
  void laterRequestsDoNotExtendARound() {
    add(new GetView(0, 1));
    queue.startRound();
    add(new GetView(0, 1));
    assertThat(queue.isRoundOver()).isFalse();
    assertThat(queue.take()).hasSize(1);
    assertThat(queue.isRoundOver()).isTrue();
  }
}
