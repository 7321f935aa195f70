package dev.setlist.server.runs;

import dev.setlist.engine.live.protocol.Refusal;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An immutable snapshot of the runs on this server. {@link RunManager} publishes a new snapshot on
 * each change, so a route finds its run without a message or a lock.
 *
 * @param runs the runs that take requests, in the order that they were added
 * @param unavailable the stored runs that take no requests now, each with the error to reply with
 * @param starting the number of new runs that hold a slot and have not been added yet
 */
public record RunDirectory(
    Map<String, HostedRun> runs,
    Map<String, Refusal> unavailable,
    int starting,
    boolean lowOnMemory) {
  static final RunDirectory EMPTY = new RunDirectory(Map.of(), Map.of(), 0, false);

  /**
   * Finds a run.
   *
   * @throws Refusal if the run is unknown or unavailable
   */
  public HostedRun get(String id) {
    HostedRun run = runs.get(id);
    if (run == null) {
      throw unavailable.getOrDefault(id, Refusal.noRun(id));
    }
    return run;
  }

  /** Whether the run belongs to this server, available or not. */
  public boolean contains(String id) {
    return runs.containsKey(id) || unavailable.containsKey(id);
  }

  /** The available runs, oldest first. */
  public List<HostedRun> all() {
    return runs.values().stream()
        .sorted(Comparator.comparingLong(HostedRun::createdMillis))
        .toList();
  }

  /**
   * Refuses while a run is briefly unavailable, since a list without it would suggest a deletion.
   */
  public void requireAllAvailable() {
    for (Refusal reason : unavailable.values()) {
      if (reason.kind() == Refusal.Kind.UNAVAILABLE) {
        throw reason;
      }
    }
  }

  public void requireMemory() {
    if (lowOnMemory) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the server is short of memory; delete a run, or give it more with JAVA_OPTS=-Xmx");
    }
  }

  /** Refuses unless there is memory and a free slot for one more run. */
  public void requireRoomForRun(ServerSettings settings) {
    requireMemory();
    if (active().size() + starting >= settings.maxActiveRuns()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          settings.maxActiveRuns() + " runs are under way; finish or delete one");
    }
    if (runs.size() + starting >= settings.maxRuns()) {
      throw tooManyRuns(settings);
    }
  }

  static Refusal tooManyRuns(ServerSettings settings) {
    return new Refusal(
        Refusal.Kind.FULL, "the server keeps " + settings.maxRuns() + " runs; delete one");
  }

  /** The runs that have neither finished nor failed. */
  List<HostedRun> active() {
    return runs.values().stream().filter(run -> !run.live().status().state().isOver()).toList();
  }

  RunDirectory with(HostedRun run) {
    Map<String, HostedRun> more = new LinkedHashMap<>(runs);
    more.put(run.id(), run);
    return new RunDirectory(
        Collections.unmodifiableMap(more),
        copyWithout(unavailable, run.id()),
        starting,
        lowOnMemory);
  }

  RunDirectory withUnavailable(String id, Refusal reason) {
    Map<String, Refusal> more = new HashMap<>(unavailable);
    more.put(id, reason);
    return new RunDirectory(copyWithout(runs, id), Map.copyOf(more), starting, lowOnMemory);
  }

  RunDirectory without(String id) {
    return new RunDirectory(
        copyWithout(runs, id), copyWithout(unavailable, id), starting, lowOnMemory);
  }

  RunDirectory plusStarting(int change) {
    return new RunDirectory(runs, unavailable, starting + change, lowOnMemory);
  }

  RunDirectory withLowOnMemory(boolean low) {
    return new RunDirectory(runs, unavailable, starting, low);
  }

  private static <T> Map<String, T> copyWithout(Map<String, T> map, String id) {
    Map<String, T> copy = new LinkedHashMap<>(map);
    copy.remove(id);
    return Collections.unmodifiableMap(copy);
  }
}
