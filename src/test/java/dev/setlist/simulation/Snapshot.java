package dev.setlist.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/**
 * All that a client can read of a run.
 *
 * @param views one for each policy
 * @param results one for each policy
 * @param arrivals empty if the run does not keep them all
 */
record Snapshot(
    LiveRun run,
    RunView view,
    List<RunView> views,
    List<PolicyResult> results,
    Optional<RunArrivals> arrivals) {
  /** Only a run that hangs takes this long. */
  private static final long TIMEOUT_SECONDS = 50;

  static Snapshot of(LiveRun run) {
    RunView view = await(run.view());
    return new Snapshot(
        run,
        view,
        view.status().racers().stream().map(racer -> await(run.view(racer.policy(), 1))).toList(),
        view.status().racers().stream().map(racer -> await(run.report(racer.policy()))).toList(),
        await(run.arrivals().thenApply(Optional::of).exceptionally(Snapshot::forgotten)));
  }

  private static Optional<RunArrivals> forgotten(Throwable failure) {
    if (failure.getCause() instanceof Refusal refusal && refusal.kind() == Refusal.Kind.FORGOTTEN) {
      return Optional.empty();
    }
    throw new CompletionException(failure.getCause());
  }

  static <T> T await(CompletableFuture<T> future) {
    return future.orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
  }

  Status status() {
    return view.status();
  }

  /** The explicit scenario of this policy, as the route of that name gives it. */
  Optional<String> export(String policy) {
    int index = results.stream().map(each -> each.scenario().policy()).toList().indexOf(policy);
    return arrivals.map(
        all -> {
          ByteArrayOutputStream out = new ByteArrayOutputStream();
          try {
            ExplicitWriter.write(
                all.toRepeat(run.scenario(policy), index == 0, results.get(index).result()),
                all.demands(),
                out);
          } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
          }
          return out.toString(UTF_8);
        });
  }

  /** The parts that no restart may change, as lines of text. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(Request.describe(status()));
    lines.add("rate " + status().arrivalRate() + ", " + status().timeline());
    lines.add("recent " + view.picks() + ", runners-up " + view.runnersUp());
    for (PolicyResult result : results) {
      lines.add(
          result.scenario().policy() + result.picks().stream().map(Request::describe).toList());
      lines.add(result.scenario().policy() + " " + result.result().standing());
      RunView own = views.get(results.indexOf(result));
      lines.add(own.picks() + " " + own.runnersUp() + " " + own.activeDemands());
      export(result.scenario().policy()).ifPresent(text -> lines.addAll(text.lines().toList()));
    }
    return lines;
  }
}
