package dev.setlist.utility;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.spi.AbstractUtilityType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Schema;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import java.util.List;
import java.util.function.Function;

/** The share of the liked items that were served. An id listed twice counts once. */
public record Likes(List<String> items) implements Modular {
  public Likes {
    items = Catalog.distinctIds(items);
  }

  public static Likes of(String... items) {
    return new Likes(List.of(items));
  }

  @Override
  public double worth(int position) {
    return 1.0 / items.size();
  }

  /** The service that makes this utility available to scenarios. It is not part of the API. */
  public static final class Type extends AbstractUtilityType<Likes> {
    public Type() {
      super(
          Likes.class,
          "likes",
          "the share of the liked items that is served",
          "{type: likes, items: [a, c, d]}",
          Field.required("items", Schema.listOf(Schema.ID), "The liked items."));
    }

    @Override
    public Likes read(Node node, ReadContext context) {
      return new Likes(node.get("items").list(id -> context.sharedId(id.text())));
    }

    @Override
    public void write(Likes likes, FieldWriter out) {
      out.put("items", likes.items());
    }

    @Override
    public Function<Preferences, Likes> shortForm(Node options, List<Item> items) {
      return liked -> new Likes(liked.items().stream().map(Item::id).toList());
    }

    @Override
    public ServedSet newServedSet(Likes likes) {
      return new ModularSet(likes);
    }

    @Override
    public GainTracker newTracker(Likes likes, double weight, TrackerContext context) {
      return new ModularTracker(likes, weight, context.catalog());
    }

    @Override
    public double ceiling(Likes likes, int items) {
      return items >= likes.items().size() ? 1 : (double) items / likes.items().size();
    }
  }
}
