package dev.setlist.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A change to a run, sent as the routes send it.
 *
 * @param ids the demands or items that it posts or names
 * @param body JSON with single quotes for a post, or the arguments with spaces between them
 * @param key the idempotency key, or null
 */
record Request(Kind kind, List<String> ids, String body, String key) {
  private static final Observation.Query QUERY =
      new Observation.Query(0, 100, 5, true, true, false);

  enum Kind {
    DEMANDS,
    ITEMS,
    DISMISS,
    DELETE_ITEM,
    DEPART,
    DEPART_EXCEPT,
    STEP,
    NEXT,
    NEXT_AT,
    CHOOSE,
    OBSERVE,
    PAUSE,
    RESUME,
    RATE,
    FINISH
  }

  /**
   * A reply. Its text starts with the accepted count of a post or with the step of a status, or it
   * lists picks.
   */
  record Answer(boolean ok, String text) {
    /** The run stopped before it replied, so the change may or may not be stored. */
    static final Answer NONE = new Answer(false, "no reply");

    long number() {
      return Long.parseLong(text.split(" ", 2)[0]);
    }
  }

  Request withBody(String newBody) {
    return new Request(kind, ids, newBody, key);
  }

  /** The future fails only if the run has a fault. */
  CompletableFuture<Answer> sendTo(LiveRun run) {
    try {
      return send(run).exceptionally(Request::refused);
    } catch (BadInputException unreadable) {
      return CompletableFuture.completedFuture(refused(unreadable));
    }
  }

  @SuppressWarnings("unchecked") // The reply is only read.
  private CompletableFuture<Answer> send(LiveRun run) {
    if (key == null) {
      return run.ask(change(run)).thenApply(Request::render);
    }
    return run.once(
            RequestKey.of(key, kind + " " + ids, body.getBytes(UTF_8)),
            () -> (RunRequest<Object>) change(run),
            value -> {
              Answer answer = render(value);
              return KeptReply.of(answer.ok() ? 200 : 409, answer.text().getBytes(UTF_8));
            })
        .thenApply(kept -> new Answer(kept.status() == 200, new String(kept.body(), UTF_8)));
  }

  private RunRequest<?> change(LiveRun run) {
    ExplicitReader parser = ExplicitReader.forStream(0);
    return switch (kind) {
      case DEMANDS ->
          new RunRequest.PostDemands(
              read(node -> new Posted<>(parser.demand(node), node.has("arrival"))), true);
      case ITEMS ->
          new RunRequest.PostItems(
              run.scenario().model() == Model.ITEM_ARRIVING
                  ? read(node -> new Posted<>(parser.untimedItem(node), false))
                  : read(node -> new Posted<>(parser.item(node), node.has("from"))),
              true);
      case DISMISS -> new RunRequest.Dismiss(ids.get(0));
      case DELETE_ITEM -> new RunRequest.DeleteItem(ids.get(0));
      case DEPART, DEPART_EXCEPT -> new RunRequest.Depart(ids, kind == Kind.DEPART_EXCEPT);
      case STEP -> new RunRequest.Step(Long.parseLong(body));
      case NEXT -> new RunRequest.Next(null);
      case NEXT_AT -> new RunRequest.Next(playerTime());
      case CHOOSE ->
          new RunRequest.Next(
              null,
              new Choice(ids.isEmpty() ? null : ids.get(0)),
              null,
              body.isEmpty() ? null : QUERY);
      case OBSERVE -> new RunRequest.Observe(QUERY);
      case PAUSE, RESUME -> new RunRequest.SetPaused(kind == Kind.PAUSE);
      case RATE -> new RunRequest.SetPace(null, Double.valueOf(body));
      case FINISH -> new RunRequest.Finish();
    };
  }

  private PlayerTime playerTime() {
    String[] parts = body.split(" ", -1);
    return new PlayerTime(
        Double.parseDouble(parts[0]), parts.length > 1 ? Long.valueOf(parts[1]) : null);
  }

  private <T> List<T> read(Function<Node, T> reader) {
    return ArrivalParser.readAll(body.replace('\'', '"').getBytes(UTF_8), reader);
  }

  private static Answer render(Object reply) {
    if (reply instanceof Admission admission) {
      return admission.refusal() == null
          ? new Answer(true, admission.accepted() + " accepted, " + admission.repeated())
          : new Answer(false, admission.refusal().getMessage());
    }
    if (reply instanceof RunRequest.Played played) {
      Observation seen = played.observation();
      return new Answer(true, render(played.picks()).text() + (seen == null ? "" : "\n" + seen));
    }
    if (reply instanceof Status status) {
      return new Answer(true, describe(status));
    }
    return new Answer(
        true,
        ((List<?>) reply)
            .stream().map(pick -> describe((Pick) pick)).collect(Collectors.joining(" ")));
  }

  /** Leaves out the estimate of memory, which a restart may change. */
  static String describe(Status status) {
    return status.step()
        + " "
        + List.of(status.state(), status.activeDemands(), status.arrivals(), status.racers());
  }

  static String describe(Pick pick) {
    String item = pick.item() == null ? "-" : pick.item().id();
    return pick.step() + "=" + item + "/" + pick.gain() + "/" + pick.served();
  }

  private static Answer refused(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof Refusal refusal && refusal.kind() == Refusal.Kind.UNAVAILABLE) {
      return Answer.NONE;
    }
    if (cause instanceof Refusal || cause instanceof BadInputException) {
      return new Answer(false, cause.getMessage());
    }
    throw new CompletionException(cause);
  }
}
