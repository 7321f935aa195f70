package dev.setlist.utility;

import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Feature;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Node;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The share of the targets that the served items cover. A target listed twice counts once. */
public record Coverage(List<String> targets) implements Utility {
  public Coverage {
    targets = List.copyOf(new ObjectLinkedOpenHashSet<>(targets));
  }

  public static Coverage of(String... targets) {
    return new Coverage(List.of(targets));
  }

  @Override
  public double value(Set<Item> served) {
    Set<String> reached = new HashSet<>();
    served.forEach(item -> reached.addAll(item.covers()));
    long hits = targets.stream().filter(reached::contains).count();
    return hits == 0 ? 0 : (double) hits / targets.size();
  }

  /** The targets that are still open. */
  private final class Served implements ServedSet {
    private final Object2IntOpenHashMap<String> positions;
    private final BitSet reached = new BitSet();

    /** Keeps a target that an item lists twice from counting twice. */
    private final BitSet counted = new BitSet();

    private final double worthOfTarget = 1.0 / Math.max(1, targets.size());

    Served() {
      positions = new Object2IntOpenHashMap<>(targets.size());
      positions.defaultReturnValue(-1);
      targets.forEach(target -> positions.put(target, positions.size()));
    }

    @Override
    public double gain(Item item) {
      counted.clear();
      mark(item, counted);
      counted.andNot(reached);
      return counted.cardinality() * worthOfTarget;
    }

    @Override
    public void add(Item item) {
      mark(item, reached);
    }

    private void mark(Item item, BitSet marks) {
      for (String target : item.covers()) {
        int position = positions.getInt(target);
        if (position >= 0) {
          marks.set(position);
        }
      }
    }

    @Override
    public double value() {
      return reached.cardinality() * worthOfTarget;
    }
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Coverage> {
    public Type() {
      super(
          Coverage.class,
          "coverage",
          "the share of the targets that the served items cover",
          "{type: coverage, targets: [x, y, z]}",
          Field.required("targets", Schema.listOf(Schema.ID), "The targets to reach."));
    }

    @Override
    public Coverage read(Node node, ReadContext context) {
      return new Coverage(node.get("targets").list(id -> context.sharedId(id.text())));
    }

    @Override
    public void write(Coverage coverage, FieldWriter out) {
      out.put("targets", coverage.targets());
    }

    @Override
    public ServedSet newServedSet(Coverage coverage) {
      return coverage.new Served();
    }

    @Override
    public GainTracker newTracker(Coverage coverage, double weight, TrackerContext context) {
      List<Item> items = context.catalog().items();
      CoverIndex index = context.index(CoverIndex.class, "", () -> new CoverIndex(items));
      return new CoverageTracker(coverage, weight, index);
    }

    @Override
    public Optional<List<Feature>> wantedFeatures(Coverage coverage) {
      return Optional.of(coverage.targets().stream().map(Feature::cover).toList());
    }

    @Override
    public int offerSize(Coverage coverage, int catalogSize) {
      return coverage.targets().size();
    }
  }
}
