package dev.setlist.engine.live;

import dev.setlist.engine.core.ItemSession;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.scenario.audience.ChunkedSequence;
import dev.setlist.spi.SavedState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * An item-arriving run: one stream, sent alike to an Exchange stage for each policy. A step is an
 * item.
 */
final class ItemRunState extends RunState {
  private static final int LARGEST_BATCH = 2048;
  private static final int EXCHANGES_KEPT = 8;

  private final Deque<RunView.Exchange> exchanges = new ArrayDeque<>();
  private final List<ItemSession> sessions;
  private final Standing[] standings;
  private final boolean wasOpen;
  private final int mostExported;
  private ChunkedSequence.Reader<Item> own;
  private boolean concluded;

  /**
   * @param own where the scenario's own items go on; null if they do not
   * @param stages none once it is over
   */
  record Saved(
      ChunkedSequence.@Nullable Bookmark own,
      List<Standing> standings,
      List<RunView.Exchange> exchanges,
      boolean concluded,
      List<SavedState> stages) {}

  ItemRunState(
      List<Scenario> scenarios,
      boolean open,
      LiveLimits limits,
      RunLauncher launcher,
      StepTimings vitals,
      JournalBuffer diary,
      RunState.@Nullable Saved earlier) {
    super(scenarios, open, vitals, diary, earlier);
    Saved saved = earlier == null ? null : earlier.ranking();
    List<SavedState> stages = saved == null ? List.of() : saved.stages();
    sessions =
        IntStream.range(0, scenarios.size())
            .mapToObj(
                racer ->
                    launcher.rank(
                        scenarios.get(racer), stages.isEmpty() ? null : stages.get(racer)))
            .toList();
    standings = new Standing[scenarios.size()];
    Arrays.fill(standings, new Standing(0, List.of(), 0, 0, 0));
    ChunkedSequence.Bookmark from = saved == null ? ChunkedSequence.Bookmark.START : saved.own();
    own = from == null ? noItems() : ChunkedSequence.read(scenarios.get(0).items(), from);
    wasOpen = open;
    mostExported = limits.demands();
    if (saved != null) {
      saved.standings().toArray(standings);
      exchanges.addAll(saved.exchanges());
      concluded = saved.concluded();
    }
  }

  private static ChunkedSequence.Reader<Item> noItems() {
    return ChunkedSequence.read(List.of(), ChunkedSequence.Bookmark.START);
  }

  @Override
  CompletableFuture<RunState.Saved> save(boolean over) {
    return gather(sessions.stream().filter(session -> !over).map(ItemSession::save))
        .thenApply(
            stages ->
                saved(
                    null,
                    new Saved(
                        own.hasNext() && !over ? own.bookmark() : null,
                        List.of(standings),
                        List.copyOf(exchanges),
                        concluded,
                        stages)));
  }

  @Override
  long records() {
    return Arrays.stream(standings).mapToLong(Standing::itemsHeld).sum();
  }

  @Override
  CompletableFuture<?> replay(Entry entry) {
    return entry instanceof Entry.OwnItems taken
        ? advance(taken.count(), false, pick -> {})
        : offer(((Entry.Items) entry).items(), entry);
  }

  @Override
  CompletableFuture<?> advance(long steps, boolean throughSilence, Consumer<Pick> picks) {
    List<Item> batch = new ArrayList<>();
    while (batch.size() < Math.min(steps, LARGEST_BATCH) && own.hasNext()) {
      batch.add(own.next());
    }
    return offer(batch, new Entry.OwnItems(batch.size()));
  }

  /** Whether items of the scenario's own must pass before any from outside. */
  boolean hasOwnItemsFirst() {
    return isOpen() && own.hasNext() && !scenarios.get(0).isEndless();
  }

  CompletableFuture<List<Admission>> admit(List<Lobby.Party<Item>> parties) {
    String closed = whyClosed();
    if (closed != null) {
      Admission refused = new Admission(0, 0, new Refusal(Refusal.Kind.CONFLICT, closed));
      return CompletableFuture.completedFuture(Collections.nCopies(parties.size(), refused));
    }
    List<Item> batch = new ArrayList<>();
    parties.forEach(party -> batch.addAll(party.arrivals()));
    return offer(batch, new Entry.Items(batch))
        .thenApply(
            offered ->
                parties.stream()
                    .map(party -> new Admission(party.arrivals().size(), 0, null))
                    .toList());
  }

  private CompletableFuture<?> offer(List<Item> batch, Entry entry) {
    if (!batch.isEmpty()) {
      diary.note(entry);
    }
    long start = System.nanoTime();
    CompletableFuture<?> ranked = each(racer -> sessions.get(racer).offer(batch));
    return batch.isEmpty()
        ? ranked
        : ranked.thenRun(() -> vitals.stepped(System.nanoTime() - start));
  }

  private CompletableFuture<?> each(IntFunction<CompletableFuture<Standing>> ask) {
    return all(
        IntStream.range(0, sessions.size())
            .mapToObj(
                racer ->
                    ask.apply(racer)
                        .thenAccept(
                            standing -> {
                              if (racer == 0) {
                                noteExchanges(standing);
                              }
                              standings[racer] = standing;
                              scores.get(racer).ranked(standing);
                            })));
  }

  /** Compares whole batches, so an item that came and went within one is not seen. */
  private void noteExchanges(Standing latest) {
    List<Pick> before = slots();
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

  List<Pick> slots() {
    return standings[0].slots();
  }

  @Override
  void finish() {
    super.finish();
    if (scenarios.get(0).isEndless()) {
      own = noItems();
    }
  }

  @Override
  CompletableFuture<?> conclude() {
    concluded = true;
    return each(racer -> sessions.get(racer).finish(scores.get(racer)));
  }

  @Override
  CompletableFuture<RunView> view(Status status) {
    return CompletableFuture.completedFuture(
        new RunView(
            status,
            List.of(),
            List.of(),
            List.of(),
            scores.get(0).satisfaction(),
            standings[0],
            List.copyOf(exchanges)));
  }

  @Override
  PolicyResult report(int racer, boolean finished, Duration time) {
    return PolicyResult.of(
        scenarios.get(racer),
        scores.get(racer),
        standings[racer].slots(),
        0,
        standings[racer],
        time);
  }

  @Override
  Iterable<Demand> everyone() {
    Scenario scenario = scenarios.get(0);
    if (wasOpen
        || scenario.isEndless()
        || StreamSupport.stream(scenario.items().spliterator(), false)
            .skip(mostExported)
            .findAny()
            .isPresent()) {
      throw new Refusal(
          Refusal.Kind.FORGOTTEN, "the items of an open, endless or very long stream are not kept");
    }
    return scenario.demands();
  }

  @Override
  long step() {
    return standings[0].itemsSeen();
  }

  @Override
  long arrivals() {
    return step();
  }

  @Override
  int activeDemands() {
    return concluded ? 0 : (int) scenarios.get(0).demandCount();
  }

  @Override
  int load() {
    return standings[0].itemsHeld();
  }

  @Override
  long bytes() {
    return Arrays.stream(standings).mapToLong(Standing::itemsHeld).sum()
        * LiveLimits.BYTES_PER_RECORD;
  }

  @Override
  boolean hasWork() {
    return own.hasNext();
  }

  @Override
  boolean mayIdle() {
    return false;
  }

  @Override
  void hurry() {
    sessions.forEach(ItemSession::hurry);
  }

  @Override
  void close() {
    sessions.forEach(ItemSession::close);
  }
}
