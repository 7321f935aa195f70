package dev.setlist.engine.live.actor;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The handler of each {@link RunRequest}. An exception from a handler refuses its request. */
final class RequestHandlers {
  /** Gives a request's reply at the end of its turn, when the workers have answered. */
  interface Answer<T> {
    T given(Status status);
  }

  private final Map<Class<?>, Function<Ask, @Nullable Answer<?>>> handlers = new HashMap<>();
  private final RunLifecycle lifecycle;
  private final RunDriver driver;

  RequestHandlers(RunLifecycle lifecycle, RunDriver driver) {
    this.lifecycle = lifecycle;
    this.driver = driver;
    on(RunRequest.PostDemands.class, post -> known(demands().admitDemands(post)));
    on(RunRequest.PostItems.class, post -> known(driver.admitItems(post)));
    on(RunRequest.GetView.class, this::view);
    on(RunRequest.GetResult.class, get -> known(lifecycle.result(get.policy())));
    on(RunRequest.GetArrivals.class, get -> known(driver.state().allArrivals()));
    withStatus(RunRequest.GetStatus.class, this::getStatus);
    withStatus(RunRequest.DeleteItem.class, this::deleteItem);
    withStatus(RunRequest.Dismiss.class, this::dismiss);
    withStatus(RunRequest.Depart.class, this::depart);
    withStatus(RunRequest.SetPaused.class, set -> lifecycle.setPaused(set.paused()));
    withStatus(RunRequest.SetPace.class, set -> lifecycle.setPace(set.clock(), set.rate()));
    withStatus(RunRequest.Abort.class, this::abort);
    later(RunRequest.Step.class, (step, caller) -> lifecycle.requestSteps(step.count(), caller));
    later(RunRequest.Next.class, this::next);
    later(RunRequest.Observe.class, this::observe);
    later(RunRequest.Finish.class, (finish, caller) -> finish(caller));
  }

  /** Starts a request. Returns null if the lifecycle replies to it, in this turn or a later one. */
  @Nullable Answer<?> start(Ask ask) {
    return requireNonNull(handlers.get(ask.request().getClass())).apply(ask);
  }

  private <T, R extends RunRequest<T>> void on(Class<R> type, Function<R, Answer<T>> handler) {
    handlers.put(type, ask -> handler.apply(type.cast(ask.request())));
  }

  private <R extends RunRequest<Status>> void withStatus(Class<R> type, Consumer<R> handler) {
    on(
        type,
        request -> {
          handler.accept(request);
          return status -> status;
        });
  }

  private <R extends RunRequest<?>> void later(Class<R> type, BiConsumer<R, Caller> handler) {
    handlers.put(
        type,
        ask -> {
          handler.accept(type.cast(ask.request()), ask.caller());
          return null;
        });
  }

  private static <T> Answer<T> known(T reply) {
    return status -> reply;
  }

  private Answer<RunView> view(RunRequest.GetView get) {
    if (!lifecycle.isOver()) {
      driver.requestView(get.policy(), get.sample());
    }
    return status -> driver.view(status, get.policy());
  }

  private void getStatus(RunRequest.GetStatus get) {
    if (get.requireResumed()) {
      lifecycle.requireResumed();
    }
  }

  private void deleteItem(RunRequest.DeleteItem deletion) {
    lifecycle.requireNotOver();
    demands("an item cannot be deleted from an item-arriving run").deleteItem(deletion.itemId());
  }

  private void dismiss(RunRequest.Dismiss dismiss) {
    lifecycle.requireNotOver();
    demands().dismiss(List.of(dismiss.demandId()));
  }

  /** In a finished run every demand has left, so each id is passed over. */
  private void depart(RunRequest.Depart depart) {
    DemandDriver demands = demands();
    lifecycle.requireNotFailed();
    if (!lifecycle.isOver()) {
      demands.depart(depart.demandIds(), depart.except());
    }
  }

  private void abort(RunRequest.Abort abort) {
    driver.close();
    lifecycle.fail(new Refusal(Refusal.Kind.FULL, abort.reason()));
  }

  private void next(RunRequest.Next next, Caller caller) {
    demands("items arrive in this run, so it has a ranking and no next pick");
    lifecycle.requireNotOver();
    lifecycle.stepRequests.addNext(next, caller);
  }

  private void observe(RunRequest.Observe observe, Caller caller) {
    demands("items arrive in this run, so it has a ranking and no next pick to observe");
    lifecycle.stepRequests.addObserve(observe, caller);
  }

  private void finish(Caller caller) {
    if (driver instanceof DemandDriver demands && !lifecycle.isOver()) {
      demands.depart(List.of(), true);
    }
    lifecycle.requestFinish(caller);
  }

  private DemandDriver demands() {
    return demands("items arrive in this run; its demands are fixed");
  }

  private DemandDriver demands(String refusalIfItemsArrive) {
    if (driver instanceof DemandDriver demands) {
      return demands;
    }
    throw new Refusal(Refusal.Kind.CONFLICT, refusalIfItemsArrive);
  }
}
