package dev.setlist.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random requests to an open run that takes both demands and items. */
public final class BothArriving {
  private static final String RULES =
      "'constraints': [{'type': 'cooldown', 'steps': 2}, {'type': 'quota', 'by': 'g', 'max': 2,"
          + " 'window': 4}, {'type': 'pin', 'item': 'news', 'every': 9}, {'type': 'no-silence'}], ";
  private static final String ITEMS =
      "'items': ['news', 'i0', {'id': 'i1', 'from': 4, 'covers': ['t1']}, {'id': 'i2', 'until': 7,"
          + " 'covers': ['t2', 't3']}]";

  /** The fields of scenarios with and without a pool, listed items and rules. */
  public static final List<String> SCENARIOS =
      Stream.of(
              "'seed': 2",
              "'pool': 3",
              RULES + ITEMS,
              "'pool': 2, " + RULES + ITEMS,
              "'pool': 4, 'repeats': false, " + ITEMS,
              "'repeats': false, " + ITEMS)
          .map(fields -> "'open': true, 'race': ['plan', 'random'], " + fields)
          .toList();

  private BothArriving() {}

  /** Sends the request that the generator selects. Some are refused. */
  public static Client.Reply act(Client api, String run, int number, Random random) {
    long step = api.get(run).ok().get("step").asLong();
    int choice = random.nextInt(12);
    if (choice < 4) {
      return api.post(
          run + "/items",
          IntStream.range(0, 1 + random.nextInt(3))
              .mapToObj(n -> item(number + 4 * n, step, random))
              .toList()
              .toString());
    }
    if (choice < 7) {
      return api.post(run + "/demands", demand(number, step, random));
    }
    if (choice == 7) {
      return api.send("DELETE", run + "/items/i" + Math.max(0, number - random.nextInt(6)), "");
    }
    if (choice == 8) {
      return api.send("DELETE", run + "/demands/d" + (number - random.nextInt(6)), "");
    }
    return api.post(run + "/step", "{'count': " + (1 + random.nextInt(3)) + "}");
  }

  private static String item(int n, long step, Random random) {
    return "{'id': 'i"
        + n
        + "', 'covers': "
        + names("t", 2, 0, 7, random)
        + ", 'groups': {'g': '"
        + n % 3
        + "'}, 'vector': ["
        + random.nextGaussian()
        + ", 1]"
        + sometimes("duration", 2, random)
        + sometimes("from", step + random.nextInt(4), random)
        + sometimes("until", step + random.nextInt(9), random)
        + "}";
  }

  private static String demand(int n, long step, Random random) {
    String utility =
        switch (random.nextInt(6)) {
          case 0 -> "'likes', 'items': " + names("i", 3, Math.max(0, n - 5), n + 3, random);
          case 1 -> "'chances', 'chances': {'i0': 0.3, 'i1': 0.5}";
          case 2 -> "'saturating', 'by': 'g', 'weights': {'0': 1, '1': 0.3}";
          case 3 ->
              "'diverse', 'query': [1, "
                  + random.nextGaussian()
                  + "], 'bases': [[0, 1], [-1, 1]], 'tradeoff': 0.4";
          default -> "'coverage', 'targets': " + names("t", 4, 0, 7, random);
        };
    return "{'id': 'd"
        + n
        + "', 'budget': "
        + random.nextInt(12)
        + ", 'weight': "
        + (random.nextInt(8) == 0 ? 0 : 0.1 + random.nextDouble())
        + sometimes("arrival", step + random.nextInt(3), random)
        + sometimes("patience", 1 + random.nextInt(3), random)
        + ", 'utility': {'type': "
        + utility
        + "}}";
  }

  private static List<String> names(String prefix, int count, int from, int until, Random random) {
    return random.ints(count, from, until).mapToObj(n -> "'" + prefix + n + "'").toList();
  }

  private static String sometimes(String field, long value, Random random) {
    return random.nextInt(4) == 0 ? ", '" + field + "': " + value : "";
  }
}
