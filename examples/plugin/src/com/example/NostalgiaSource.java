package com.example;

import dev.setlist.model.Item;
import dev.setlist.scenario.audience.AudienceContext;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.Population;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An audience in which each listener likes the hits of five years in a row. */
public final class NostalgiaSource implements AudienceSource {
  private static final int MAX_SIZE = 1_000_000;
  private static final int YEARS_LIKED = 5;

  @Override
  public String name() {
    return "nostalgia";
  }

  @Override
  public String summary() {
    return "each listener likes the hits of five years in a row";
  }

  @Override
  public String example() {
    return "{type: nostalgia, size: 20}";
  }

  @Override
  public List<Field> fields() {
    return List.of(Field.required("size", Schema.wholeNumber(0, MAX_SIZE), "How many listeners."));
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    List<Item> hits =
        IntStream.range(1960, 2020)
            .mapToObj(year -> Item.of("hit-" + year).withGroups(Map.of("decade", year / 10 + "0s")))
            .toList();
    int size = audience.get("size").count(0, MAX_SIZE);
    return Population.drawn(
        hits,
        size,
        "listener",
        context,
        chunk -> {
          // Random numbers come from the context, so that one seed always gives one audience.
          SplittableRandom random = chunk.random("years");
          return () -> {
            int first = random.nextInt(hits.size() - YEARS_LIKED + 1);
            return new Likes(
                hits.subList(first, first + YEARS_LIKED).stream().map(Item::id).toList());
          };
        });
  }
}
