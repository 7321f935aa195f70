package com.example;

import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.UtilityType;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A utility in which each further liked item adds less than the one before. */
public final class TiringType implements UtilityType<TiringType.Tiring> {
  /** The square root of the share of the liked items that were served. */
  public record Tiring(List<String> liked) implements Utility {
    @Override
    public double value(Set<Item> served) {
      double heard = served.stream().filter(item -> liked.contains(item.id())).count();
      return heard == 0 ? 0 : Math.sqrt(heard / liked.size());
    }

    @Override
    public Optional<List<String>> namedItems() {
      return Optional.of(liked);
    }
  }

  @Override
  public String name() {
    return "tiring";
  }

  @Override
  public String summary() {
    return "each further liked item adds less than the one before";
  }

  @Override
  public String example() {
    return "{type: tiring, items: [a, b, c]}";
  }

  @Override
  public List<Field> fields() {
    return List.of(Field.required("items", Schema.listOf(Schema.ID), "The liked items."));
  }

  @Override
  public Class<Tiring> utilityClass() {
    return Tiring.class;
  }

  @Override
  public Tiring read(Node node, ReadContext context) {
    return new Tiring(node.get("items").list(Node::text).stream().distinct().toList());
  }

  @Override
  public void write(Tiring utility, FieldWriter out) {
    out.put("items", utility.liked());
  }

  /** Lets any audience say {@code utility: tiring}. */
  @Override
  public Function<Preferences, Tiring> shortForm(Node options, List<Item> items) {
    return liked -> new Tiring(liked.items().stream().map(Item::id).toList());
  }
}
