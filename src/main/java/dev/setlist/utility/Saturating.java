package dev.setlist.utility;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Feature;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Diminishing returns by group: the sum, over the groups, of a weight times the number of served
 * items in the group to a power.
 *
 * @param by the heading of the groups, such as {@code genre}
 * @param power above 0 and at most 1; the lower it is, the sooner a group tires
 */
public record Saturating(String by, Map<String, Double> weights, double power) implements Utility {
  private static final double DEFAULT_POWER = 0.5;

  public Saturating {
    requireNonNull(by);
    weights.values().forEach(weight -> Limits.check("a weight", weight, 0, Limits.MAGNITUDE));
    weights = Collections.unmodifiableMap(new TreeMap<>(weights));
    if (!(power > 0 && power <= 1)) {
      throw new BadInputException("power must be above 0 and at most 1, not " + power);
    }
  }

  @Override
  public double value(Set<Item> served) {
    double sum = 0;
    for (Map.Entry<String, Double> group : weights.entrySet()) {
      long count = served.stream().filter(item -> item.isIn(by, group.getKey())).count();
      sum += group.getValue() * StrictMath.pow((double) count, power);
    }
    return sum;
  }

  /** What one more item adds to a group of weight 1 that has this many. */
  private double increment(int count) {
    if (count == 0 || power == 1) {
      return 1;
    }
    // Subtracting the two powers would lose digits, and could make a gain rise.
    return StrictMath.pow(count, power) * StrictMath.expm1(power * StrictMath.log1p(1.0 / count));
  }

  /** The served items of one group, and the gain of its next item. */
  private final class Group {
    final double weight;
    int count;
    double gain;

    Group(double weight) {
      this.weight = weight;
      this.gain = weight;
    }

    /** Adds an item, and returns what it gained. */
    double add() {
      double gained = gain;
      gain = Math.min(gain, weight * increment(++count));
      return gained;
    }
  }

  private final class Served implements ServedSet {
    private final Map<String, Group> groups = new HashMap<>();
    private double value;

    Served() {
      weights.forEach((name, weight) -> groups.put(name, new Group(weight)));
    }

    @Override
    public double gain(Item item) {
      double gain = 0;
      for (String name : item.groupsUnder(by)) {
        Group group = groups.get(name);
        gain += group == null ? 0 : group.gain;
      }
      return gain;
    }

    @Override
    public void add(Item item) {
      for (String name : item.groupsUnder(by)) {
        Group group = groups.get(name);
        value += group == null ? 0 : group.add();
      }
    }

    @Override
    public double value() {
      return value;
    }
  }

  /** The catalog indexes of each group's items under one heading. */
  private record GroupIndex(Map<String, IntArrayList> items, boolean overlaps) {
    static GroupIndex of(Catalog catalog, String by) {
      Map<String, IntArrayList> items = new HashMap<>();
      boolean overlaps = false;
      for (int item = 0; item < catalog.size(); item++) {
        List<String> groups = catalog.get(item).groupsUnder(by);
        overlaps |= groups.size() > 1;
        for (String group : groups) {
          items.computeIfAbsent(group, absent -> new IntArrayList()).add(item);
        }
      }
      return new GroupIndex(items, overlaps);
    }
  }

  /** Offers the items group by group, so that a placement changes one range of positions. */
  private final class Tracker implements GainTracker {
    private final double weight;
    private final GroupIndex index;
    private final TreeMap<Integer, Group> groupsByStart = new TreeMap<>();
    private final BitSet served = new BitSet();
    private int size;
    private double value;

    Tracker(double weight, GroupIndex index) {
      this.weight = weight;
      this.index = index;
    }

    @Override
    public Gains offer() {
      IntArrayList items = new IntArrayList();
      DoubleArrayList gains = new DoubleArrayList();
      weights.forEach(
          (name, worth) -> {
            IntArrayList members = index.items().get(name);
            Group group = new Group(weight * worth);
            if (members != null && group.gain > 0) {
              groupsByStart.put(items.size(), group);
              items.addAll(members);
              members.forEach((int item) -> gains.add(group.gain));
            }
          });
      size = items.size();
      return new Gains(items.toIntArray(), gains.toDoubleArray());
    }

    @Override
    public Gains serve(int position) {
      Map.Entry<Integer, Group> range = groupsByStart.floorEntry(position);
      Group group = range.getValue();
      double gained = group.add();
      value += gained;
      served.set(position);
      if (group.gain == gained) {
        return Gains.NONE;
      }
      int end = Objects.requireNonNullElse(groupsByStart.higherKey(position), size);
      int[] keys = IntStream.range(range.getKey(), end).filter(key -> !served.get(key)).toArray();
      double[] gains = new double[keys.length];
      Arrays.fill(gains, group.gain);
      return new Gains(keys, gains);
    }

    @Override
    public double utility() {
      return value;
    }
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Saturating> {
    private static final Field POWER =
        Field.optional(
            "power",
            Schema.number(0, 1).with("exclusiveMinimum", 0),
            "How slowly a group tires; 1 for not at all. Default 0.5.");

    public Type() {
      super(
          Saturating.class,
          "saturating",
          "diminishing returns within each group of items",
          "{type: saturating, by: genre, weights: {jazz: 2, folk: 0.5}, power: 0.7}",
          Field.required("by", Schema.TEXT, "The heading of the groups."),
          Field.required(
              "weights",
              Schema.mapOf(Schema.number(0, Limits.MAGNITUDE)),
              "The worth of each group's first item."),
          POWER);
    }

    @Override
    public Saturating read(Node node, ReadContext context) {
      Map<String, Double> weights = Scores.readMap(node.get("weights"), Limits.MAGNITUDE, context);
      return new Saturating(
          context.sharedId(node.get("by").text()), weights, power(node.get("power")));
    }

    private static double power(Node node) {
      double power = node.numberOr(DEFAULT_POWER, 0, 1);
      if (power == 0) {
        throw node.error("must be above 0");
      }
      return power;
    }

    @Override
    public void write(Saturating utility, FieldWriter out) {
      out.put("by", utility.by());
      out.put("weights", utility.weights());
      out.put("power", utility.power());
    }

    @Override
    public List<Field> shortFormFields() {
      return List.of(
          Field.optional("by", Schema.TEXT, "The heading of the groups. Default: the only one."),
          POWER);
    }

    /** A group's weight is its share of the demand's likes. */
    @Override
    public Function<Preferences, Saturating> shortForm(Node options, List<Item> items) {
      String by = heading(options.get("by"), items);
      double power = power(options.get("power"));
      return liked -> {
        double total = liked.strengths().stream().mapToDouble(Double::doubleValue).sum();
        Map<String, Double> weights = new HashMap<>();
        for (int i = 0; i < liked.items().size() && total > 0; i++) {
          for (String group : liked.items().get(i).groupsUnder(by)) {
            weights.merge(group, liked.strengths().get(i) / total, Double::sum);
          }
        }
        return new Saturating(by, weights, power);
      };
    }

    private static String heading(Node by, List<Item> items) {
      Set<String> headings = new TreeSet<>();
      items.forEach(item -> headings.addAll(item.groups().keySet()));
      if (headings.isEmpty()) {
        throw by.error("the items have no groups; give them some with details.groups");
      }
      return by.isNull() && headings.size() == 1
          ? headings.iterator().next()
          : by.choice("heading of groups", headings);
    }

    @Override
    public ServedSet newServedSet(Saturating utility) {
      return utility.new Served();
    }

    @Override
    public GainTracker newTracker(Saturating utility, double weight, TrackerContext context) {
      String by = utility.by();
      GroupIndex index =
          context.index(GroupIndex.class, by, () -> GroupIndex.of(context.catalog(), by));
      return index.overlaps()
          ? GainTracker.recomputing(utility, utility.new Served(), weight, context.catalog())
          : utility.new Tracker(weight, index);
    }

    @Override
    public Optional<List<Feature>> wantedFeatures(Saturating utility) {
      return Optional.of(
          utility.weights().keySet().stream()
              .map(group -> Feature.group(utility.by(), group))
              .toList());
    }

    /** The optimum if a group could get part of an item, by Hölder's inequality. */
    @Override
    public double ceiling(Saturating utility, int items) {
      double largest = utility.weights().values().stream().max(Double::compare).orElse(0.0);
      double rest = 1 - utility.power();
      if (largest == 0 || rest == 0) {
        return largest * items;
      }
      double sum =
          utility.weights().values().stream()
              .mapToDouble(weight -> StrictMath.pow(weight / largest, 1 / rest))
              .sum();
      return largest
          * Math.min(items, StrictMath.pow(items, utility.power()) * StrictMath.pow(sum, rest));
    }
  }
}
