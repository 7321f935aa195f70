package dev.setlist.engine.live.state;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.scenario.audience.ChunkedSequence;
import dev.setlist.spi.SavedState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The data of an item-arriving run: its own items, and each policy's ranking. A step is an item.
 */
public final class ItemRunState extends RunState {
  private static final int MAX_BATCH = 2048;
  private static final int SAMPLED_SLOTS = 8;
  private static final int EXCHANGES_KEPT = 8;

  private final List<Deque<RunView.Exchange>> exchanges = new ArrayList<>();

  private final Standing[] standings;
  private final boolean wasOpen;
  private final int maxExported;
  private ChunkedSequence.Reader<Item> own;
  private boolean concluded;

  /**
   * What a checkpoint holds of this.
   *
   * @param own the position of the scenario's next item, or null if there is none
   * @param stages empty once the run is over
   * @param rivalExchanges those of each policy after the first; null before store format 3
   */
  public record Saved(
      ChunkedSequence.@Nullable Bookmark own,
      List<Standing> standings,
      List<RunView.Exchange> exchanges,
      boolean concluded,
      List<SavedState> stages,
      @JsonInclude(JsonInclude.Include.NON_EMPTY)
          @Nullable List<List<RunView.Exchange>> rivalExchanges) {}

  public ItemRunState(RunSetup setup) {
    super(setup);
    Saved saved = setup.saved() == null ? null : setup.saved().items();
    standings = new Standing[scenarios.size()];
    Arrays.fill(standings, new Standing(0, List.of(), 0, 0, 0));
    ChunkedSequence.Bookmark from = saved == null ? ChunkedSequence.Bookmark.START : saved.own();
    own = from == null ? noItems() : ChunkedSequence.read(scenarios.get(0).items(), from);
    scenarios.forEach(each -> exchanges.add(new ArrayDeque<>()));
    wasOpen = setup.open();
    maxExported = setup.limits().demands();
    if (saved != null) {
      saved.standings().toArray(standings);
      exchanges.get(0).addAll(saved.exchanges());
      List<List<RunView.Exchange>> rivals =
          Objects.requireNonNullElse(saved.rivalExchanges(), List.of());
      for (int rival = 0; rival < rivals.size(); rival++) {
        exchanges.get(rival + 1).addAll(rivals.get(rival));
      }
      concluded = saved.concluded();
      totals.forEach(
          total -> total.recountIfUnknown(() -> Optional.of(scenarios.get(0).demands())));
    }
  }

  private static ChunkedSequence.Reader<Item> noItems() {
    return ChunkedSequence.read(List.of(), ChunkedSequence.Bookmark.START);
  }

  public RunState.Saved save(List<SavedState> stages) {
    boolean continues = !stages.isEmpty() && own.hasNext();
    return saved(
        null,
        new Saved(
            continues ? own.bookmark() : null,
            List.of(standings),
            List.copyOf(exchanges.get(0)),
            concluded,
            stages,
            exchanges.stream().skip(1).map(List::copyOf).toList()));
  }

  @Override
  public RunState.Saved saveFinal() {
    return save(List.of());
  }

  @Override
  public long records() {
    return Arrays.stream(standings).mapToLong(Standing::itemsHeld).sum();
  }

  /**
   * Reads the next batch of the scenario's own items, with at most {@code max} items and about
   * {@code maxBytes}.
   */
  public List<Item> takeOwnItems(long max, long maxBytes) {
    long bytes = 0;
    List<Item> batch = new ArrayList<>();
    while (batch.size() < Math.min(max, MAX_BATCH) && bytes < maxBytes && own.hasNext()) {
      Item item = own.next();
      batch.add(item);
      bytes += Footprint.ofOwnItem(item, 0);
    }
    return batch;
  }

  @Override
  public boolean hasOwnItemsFirst() {
    return isOpen() && own.hasNext() && !scenarios.get(0).isEndless();
  }

  /** Applies one policy's new ranking. Only the final ranking comes with outcomes. */
  public void apply(int policy, Standing standing, List<Outcome> outcomes) {
    recordExchanges(standings[policy].slots(), standing, exchanges.get(policy));
    standings[policy] = standing;
    totals.get(policy).set(standing);
    outcomes.forEach(totals.get(policy)::add);
  }

  /**
   * Compares rankings between batches, so it misses an item that came and went within one batch.
   */
  private static void recordExchanges(
      List<Pick> before, Standing latest, Deque<RunView.Exchange> exchanges) {
    if (latest.slots().equals(before)) {
      return;
    }
    for (Pick now : latest.slots()) {
      Item was = before.isEmpty() ? null : before.get((int) now.step()).item();
      if (!Objects.equals(was, now.item())) {
        exchanges.addFirst(new RunView.Exchange(latest.itemsSeen(), now.step(), now.item(), was));
        if (exchanges.size() > EXCHANGES_KEPT) {
          exchanges.removeLast();
        }
      }
    }
  }

  public List<Pick> slots() {
    return standings[0].slots();
  }

  @Override
  public void closeArrivals() {
    super.closeArrivals();
    if (scenarios.get(0).isEndless()) {
      own = noItems();
    }
  }

  public void markConcluded() {
    concluded = true;
  }

  public RunView view(Status status, int policy) {
    return new RunView(
        status,
        policy,
        status.activeDemands(),
        isFinishing(),
        List.of(),
        List.of(),
        List.of(),
        totals.get(policy).satisfaction(),
        standings[policy],
        List.copyOf(exchanges.get(policy)),
        List.of());
  }

  @Override
  public PolicyResult result(int policy, boolean finished, Duration time) {
    return totals
        .get(policy)
        .result(
            scenarios.get(policy),
            standings[policy].slots(),
            List.of(),
            0,
            standings[policy],
            time);
  }

  @Override
  public RunArrivals allArrivals() {
    Scenario scenario = scenarios.get(0);
    if (wasOpen
        || scenario.isEndless()
        || StreamSupport.stream(scenario.items().spliterator(), false)
            .skip(maxExported)
            .findAny()
            .isPresent()) {
      throw new Refusal(
          Refusal.Kind.FORGOTTEN, "the items of an open, endless or very long stream are not kept");
    }
    return new RunArrivals(scenario.demands(), RunArrivals.Items.OWN, List.of(), false, Set.of());
  }

  @Override
  public long step() {
    return standings[0].itemsSeen();
  }

  @Override
  public long arrivals() {
    return step();
  }

  @Override
  public int activeDemands() {
    return concluded ? 0 : (int) scenarios.get(0).demandCount();
  }

  @Override
  int load(int policy) {
    return standings[policy].itemsHeld();
  }

  @Override
  long variableBytes(boolean over) {
    // The first ranked items stand for all that are held.
    double each =
        slots().stream()
            .limit(SAMPLED_SLOTS)
            .map(Pick::item)
            .filter(Objects::nonNull)
            .mapToLong(item -> Footprint.ofOwnItem(item, 1))
            .average()
            .orElse(0);
    long items = over ? (long) slots().size() * standings.length : records();
    return items * Math.max(Footprint.BYTES_PER_RECORD, (long) each);
  }

  @Override
  public boolean hasWork() {
    return own.hasNext();
  }

  @Override
  public boolean mayIdle() {
    return false;
  }
}
