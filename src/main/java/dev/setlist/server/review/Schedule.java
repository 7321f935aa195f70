package dev.setlist.server.review;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import dev.setlist.scenario.output.PlayerTiming;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The picks of a policy that placed an item, or those of them that match a search. */
public final class Schedule {
  /**
   * A pick that placed an item.
   *
   * @param time null if the run has no clock
   */
  public record Entry(
      long step,
      @Nullable String time,
      String item,
      String label,
      int duration,
      double gain,
      int served,
      boolean pinned) {
    static Entry of(Pick pick, Scenario scenario) {
      Item item = RunSnapshot.itemOf(pick);
      return new Entry(
          pick.step(),
          scenario.clock().map(clock -> clock.timeOf(pick.step())).orElse(null),
          item.id(),
          item.label(),
          item.duration(),
          pick.gain(),
          pick.served(),
          scenario.pinnedItems().contains(item.id()));
    }
  }

  /**
   * Some consecutive picks of the schedule.
   *
   * @param total how many picks match
   * @param offset how many of them come before the first of {@code picks}
   * @param m3uWarnings how a player would stray from the whole schedule; empty without a clock
   */
  public record Page(long total, long offset, List<Entry> picks, List<String> m3uWarnings) {}

  private final RunSnapshot run;
  private final Search search;
  private final @Nullable String itemId;

  /**
   * Selects the picks.
   *
   * @param itemId if not null, only the picks of this item match
   */
  public Schedule(RunSnapshot run, String search, @Nullable String itemId) {
    this.run = run;
    this.search = new Search(search);
    this.itemId = itemId;
  }

  public Page page(long offset, int limit) {
    List<Entry> picks = new ArrayList<>();
    long total = 0;
    for (Pick pick : run.placed()) {
      if (matches(pick) && total++ >= offset && picks.size() < limit) {
        picks.add(Entry.of(pick, run.scenario()));
      }
    }
    List<String> warnings =
        run.scenario().clock().isEmpty()
            ? List.of()
            : PlayerTiming.warnings(run.scenario(), run.from(), run.placed());
    return new Page(total, offset, picks, warnings);
  }

  /** The offset of the pick that fills this step, or else of the next pick, or else of the last. */
  public long offsetOf(long step) {
    long started = 0;
    long freeFrom = 0;
    for (Pick pick : run.placed()) {
      if (matches(pick)) {
        if (pick.step() > step) {
          return freeFrom > step ? started - 1 : started;
        }
        started++;
        freeFrom = pick.step() + RunSnapshot.itemOf(pick).duration();
      }
    }
    return Math.max(0, started - 1);
  }

  public void writeCsv(OutputStream out) throws IOException {
    CsvOutput csv = CsvOutput.ofSchedule(out, run.scenario());
    forEach(csv::write);
    csv.flush();
  }

  public void writeM3u(OutputStream out) throws IOException {
    M3uOutput m3u = new M3uOutput(out, run.scenario());
    if (!run.isFinished()) {
      m3u.comment(RunText.unfinished(run));
    }
    forEach(m3u::write);
    m3u.flush();
  }

  private void forEach(Consumer<Pick> action) {
    for (Pick pick : run.placed()) {
      if (matches(pick)) {
        action.accept(pick);
      }
    }
  }

  private boolean matches(Pick pick) {
    Item item = RunSnapshot.itemOf(pick);
    return (itemId == null || itemId.equals(item.id())) && search.matches(item);
  }
}
