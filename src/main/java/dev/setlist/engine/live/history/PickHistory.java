package dev.setlist.engine.live.history;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The picks of one policy, or its latest picks. A page of steps without items takes no memory. */
public final class PickHistory {
  private static final int PAGE_STEPS = 4096;
  private static final int BYTES_PER_STEP = 16;
  private static final int BYTES_PER_DETAIL = 44;

  /** A step of a run with a pool may hold the last reference to its item. */
  private static final int BYTES_PER_POOLED_STEP = 160;

  private static final class Page {
    final @Nullable Item[] items = new Item[PAGE_STEPS];
    final double[] gains = new double[PAGE_STEPS];
    final int[] served = new int[PAGE_STEPS];

    /** Most runs have no details. */
    volatile @Nullable PickDetail @Nullable [] details;

    PickDetail detail(int offset) {
      @Nullable PickDetail[] all = details;
      return Objects.requireNonNullElse(all == null ? null : all[offset], PickDetail.NONE);
    }

    long detailBytes() {
      return details == null ? 0 : (long) PAGE_STEPS * BYTES_PER_DETAIL;
    }
  }

  /**
   * What a checkpoint holds of this.
   *
   * @param pages has null for each page without items
   */
  public record Saved(long from, long end, List<@Nullable SavedPage> pages) {}

  /**
   * @param items the index of each step's item, or -1
   * @param pooled with a pool, the items that those indexes refer to; otherwise they refer to the
   *     catalog
   * @param details null if no pick of the page has any
   */
  record SavedPage(
      int[] items,
      double[] gains,
      int[] served,
      @Nullable List<Item> pooled,
      @Nullable PickDetail @Nullable [] details) {}

  private final long stepsKept;
  private final @Nullable Catalog catalog;
  private final List<@Nullable Page> pages = new ArrayList<>();
  private long pagesHeld;
  private long detailBytes;
  private long from;
  private long end;

  /**
   * Creates a history that keeps at least the last {@code stepsKept} steps.
   *
   * @param catalog has all items that are picked, or is null if a pool may drop them
   */
  public PickHistory(long stepsKept, @Nullable Catalog catalog) {
    this.catalog = catalog;
    this.stepsKept = stepsKept;
  }

  /** Appends the pick of the next step. */
  public void add(Pick pick, PickDetail detail) {
    int offset = (int) (end++ % PAGE_STEPS);
    if (offset == 0) {
      pages.add(null);
    }
    if (pick.item() != null) {
      pagesHeld += pages.get(pages.size() - 1) == null ? 1 : 0;
      Page page = Objects.requireNonNullElseGet(pages.get(pages.size() - 1), Page::new);
      pages.set(pages.size() - 1, page);
      page.items[offset] = catalog == null ? asShown(pick.item()) : pick.item();
      page.gains[offset] = pick.gain();
      page.served[offset] = pick.served();
      if (!detail.equals(PickDetail.NONE)) {
        if (page.details == null) {
          page.details = new PickDetail[PAGE_STEPS];
          detailBytes += page.detailBytes();
        }
        requireNonNull(page.details)[offset] = detail;
      }
    }
    if (end - from >= stepsKept + PAGE_STEPS) {
      Page oldest = pages.remove(0);
      if (oldest != null) {
        pagesHeld--;
        detailBytes -= oldest.detailBytes();
      }
      from += PAGE_STEPS;
    }
  }

  /** Leaves out the parts of an item that no result shows. */
  private static Item asShown(Item item) {
    Item shown = Item.of(item.id()).withLabel(item.label()).withAllGroups(item.allGroups());
    return item.duration() > 1 ? shown.withDuration(item.duration()) : shown;
  }

  public long bytes() {
    return detailBytes
        + pagesHeld * PAGE_STEPS * (catalog == null ? BYTES_PER_POOLED_STEP : BYTES_PER_STEP);
  }

  /** The first step that is kept. */
  public long from() {
    return from;
  }

  /**
   * Returns the kept picks before this step. Any thread may read the list while the run continues.
   */
  public List<Pick> before(long step) {
    long first = from;
    return view(
        step,
        (page, index) ->
            page == null
                ? new Pick(first + index, null, 0, 0)
                : new Pick(
                    first + index,
                    page.items[index % PAGE_STEPS],
                    page.gains[index % PAGE_STEPS],
                    page.served[index % PAGE_STEPS]));
  }

  /** The details of the picks in {@link #before}. */
  public List<PickDetail> detailsBefore(long step) {
    return view(
        step, (page, index) -> page == null ? PickDetail.NONE : page.detail(index % PAGE_STEPS));
  }

  private <T> List<T> view(long until, BiFunction<@Nullable Page, Integer, T> entry) {
    List<@Nullable Page> kept = new ArrayList<>(pages);
    int size = (int) Math.max(0, Math.min(until, end) - from);
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return entry.apply(kept.get(Objects.checkIndex(index, size) / PAGE_STEPS), index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public long steps() {
    return Math.min(end - from, pagesHeld * PAGE_STEPS);
  }

  public Saved save() {
    List<@Nullable SavedPage> saved = new ArrayList<>();
    for (Page page : pages) {
      int length = (int) Math.min(PAGE_STEPS, end - from - (long) saved.size() * PAGE_STEPS);
      saved.add(page == null ? null : save(page, length));
    }
    return new Saved(from, end, saved);
  }

  private SavedPage save(Page page, int length) {
    List<Item> pooled = new ArrayList<>();
    int[] indexes = new int[length];
    for (int i = 0; i < length; i++) {
      Item item = page.items[i];
      if (item == null) {
        indexes[i] = -1;
      } else if (catalog != null) {
        indexes[i] = catalog.indexOf(item.id());
      } else {
        indexes[i] = pooled.size();
        pooled.add(item);
      }
    }
    @Nullable PickDetail[] details = page.details;
    // A full page never changes, so it needs no copy.
    return new SavedPage(
        indexes,
        length == PAGE_STEPS ? page.gains : Arrays.copyOf(page.gains, length),
        length == PAGE_STEPS ? page.served : Arrays.copyOf(page.served, length),
        catalog == null ? pooled : null,
        details == null ? null : Arrays.copyOf(details, length));
  }

  private Item itemOf(SavedPage page, int index) {
    return catalog == null ? requireNonNull(page.pooled()).get(index) : catalog.get(index);
  }

  public void restore(Saved saved) {
    from = saved.from();
    end = saved.end();
    for (SavedPage page : saved.pages()) {
      pages.add(page == null ? null : restore(page));
    }
  }

  private Page restore(SavedPage saved) {
    Page page = new Page();
    for (int i = 0; i < saved.items().length; i++) {
      page.items[i] = saved.items()[i] < 0 ? null : itemOf(saved, saved.items()[i]);
      page.gains[i] = saved.gains()[i];
      page.served[i] = saved.served()[i];
    }
    page.details = saved.details() == null ? null : Arrays.copyOf(saved.details(), PAGE_STEPS);
    pagesHeld++;
    detailBytes += page.detailBytes();
    return page;
  }
}
