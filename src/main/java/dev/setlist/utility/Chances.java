package dev.setlist.utility;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import it.unimi.dsi.fastutil.objects.Object2DoubleLinkedOpenHashMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The chance that at least one served item satisfies the demand, when each item does so
 * independently. It suits graded relevance.
 *
 * @param chances by item id, each from 0 to 1
 */
public record Chances(Map<String, Double> chances) implements Utility {
  public Chances {
    chances.values().forEach(chance -> Limits.check("a chance", chance, 0.0, 1.0));
    chances = Collections.unmodifiableMap(new Object2DoubleLinkedOpenHashMap<>(chances));
  }

  @Override
  public double value(Set<Item> served) {
    // Summing logarithms keeps very small chances from being rounded away.
    double logOfMissing = 0;
    for (Item item : served) {
      logOfMissing += StrictMath.log1p(-chanceOf(item));
    }
    return 0 - StrictMath.expm1(logOfMissing);
  }

  @Override
  public Optional<List<String>> namedItems() {
    return Optional.of(List.copyOf(chances.keySet()));
  }

  private double chanceOf(Item item) {
    return chances.getOrDefault(item.id(), 0.0);
  }

  /** An item gains its own chance times the chance that all served items have missed. */
  private final class Served implements ServedSet {
    private double missed = 1;
    private double value;

    @Override
    public double gain(Item item) {
      return missed * chanceOf(item);
    }

    @Override
    public void add(Item item) {
      value += gain(item);
      missed *= 1 - chanceOf(item);
    }

    @Override
    public double value() {
      return value;
    }
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Chances> {
    private static final double UNGRADED_CHANCE = 0.5;

    public Type() {
      super(
          Chances.class,
          "chances",
          "the chance that at least one served item satisfies",
          "{type: chances, chances: {a: 0.5, b: 0.25, c: 1, d: 0}}",
          Field.required(
              "chances",
              Schema.mapOf(Schema.number(0, 1)),
              "The chance that each item satisfies."));
    }

    @Override
    public Chances read(Node node, ReadContext context) {
      return new Chances(Scores.readMap(node.get("chances"), 1, context));
    }

    @Override
    public void write(Chances utility, FieldWriter out) {
      out.put("chances", utility.chances());
    }

    @Override
    public List<Field> shortFormFields() {
      return List.of(
          Field.optional(
              "chance",
              Schema.number(0, 1),
              "The chance of a fully liked item. Default 1 for graded likes, and 0.5 for others."));
    }

    @Override
    public Function<Preferences, Chances> shortForm(Node options, List<Item> items) {
      double graded = options.get("chance").numberOr(1, 0, 1);
      double ungraded = options.get("chance").numberOr(UNGRADED_CHANCE, 0, 1);
      return liked -> new Chances(liked.byId(liked.graded() ? graded : ungraded));
    }

    @Override
    public ServedSet newServedSet(Chances utility) {
      return utility.new Served();
    }

    @Override
    public double ceiling(Chances utility, int items) {
      return 1
          - utility.chances().values().stream()
              .sorted(Comparator.reverseOrder())
              .limit(items)
              .mapToDouble(chance -> 1 - chance)
              .reduce(1, (a, b) -> a * b);
    }

    @Override
    public int offerSize(Chances utility, int catalogSize) {
      return utility.chances().size();
    }
  }
}
