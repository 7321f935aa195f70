package dev.setlist.engine.live.admission;

import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Checks one posted batch and recognizes retries. An instance serves one post. */
public abstract sealed class AdmissionCheck<T> permits DemandCheck, ItemCheck {
  /**
   * What the run allows at the time of the post.
   *
   * @param step the next step of the run
   * @param closed why the run accepts nothing new, or null if it is open
   * @param max the most current demands, and the most items in the catalog
   * @param vectorLength that of the run's vectors, or 0 if it has none
   * @param hasRoomFor whether the run may take this many more bytes
   */
  public record Conditions(
      long step, @Nullable String closed, int max, int vectorLength, LongPredicate hasRoomFor) {}

  final Conditions run;

  /** The new arrivals that have passed so far, by id and in order. */
  final Map<String, T> accepted = new LinkedHashMap<>();

  int vectorLength;
  private final String kind;
  private long bytes;

  AdmissionCheck(String kind, Conditions run) {
    this.kind = kind;
    this.run = run;
    vectorLength = run.vectorLength();
  }

  abstract String idOf(T arrival);

  /** What the run already has under this id. */
  abstract List<T> find(String id);

  abstract boolean isRetry(Posted<T> posted, T known);

  /** Returns a new arrival with its first step, or throws why it is refused. */
  abstract T validate(Posted<T> posted);

  /** Checks the batch up to its first refusal, and then gives the new arrivals to {@code taker}. */
  public final Admission admit(RunRequest.Post<T> post, Consumer<T> taker) {
    Admission admission = check(post.batch());
    if (post.allOrNone() && admission.refusal() != null) {
      return new Admission(0, 0, admission.refusal());
    }
    accepted.values().forEach(taker);
    return admission;
  }

  private Admission check(List<Posted<T>> batch) {
    int repeated = 0;
    for (Posted<T> posted : batch) {
      String id = idOf(posted.value());
      try {
        T inBatch = accepted.get(id);
        List<T> known = inBatch == null ? find(id) : List.of(inBatch);
        if (known.isEmpty()) {
          if (run.closed() != null) {
            throw new Refusal(Refusal.Kind.CONFLICT, run.closed());
          }
          accepted.put(id, validate(posted));
        } else if (known.stream().anyMatch(each -> isRetry(posted, each))) {
          repeated++;
        } else {
          String other = kind.equals("item") ? "an item" : "a " + kind;
          throw conflict(id, "its id is in use, by " + other + " with other content");
        }
      } catch (Refusal refusal) {
        return new Admission(accepted.size(), repeated, refusal);
      } catch (BadInputException fault) {
        return new Admission(accepted.size(), repeated, fault.at(kind + " " + Spelling.quote(id)));
      }
    }
    return new Admission(accepted.size(), repeated, null);
  }

  final void requireNotPassed(String id, String field, long step) {
    if (step < run.step()) {
      throw conflict(
          id, "its " + field + ", step " + step + ", has passed; the next step is " + run.step());
    }
  }

  /** Reserves memory for one more arrival. */
  final void reserve(long size, String remedy) {
    bytes += size;
    if (!run.hasRoomFor().test(bytes)) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the run has no memory for more "
              + kind
              + "s; "
              + remedy
              + ", or give the server more with JAVA_OPTS=-Xmx");
    }
  }

  private Refusal conflict(String id, String cause) {
    return new Refusal(Refusal.Kind.CONFLICT, kind + " " + Spelling.quote(id) + ": " + cause);
  }
}
