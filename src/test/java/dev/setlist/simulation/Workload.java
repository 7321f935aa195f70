package dev.setlist.simulation;

import dev.setlist.simulation.Request.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a scenario and the requests to its run. Some of both are invalid. */
final class Workload {
  private static final int LISTED_ITEMS = 5;

  /** Two kinds of taste, so that a demand's likes say something of its other likes. */
  private static final String HISTORY =
      "[['i0', 'i1', 'i7'], ['i0', 'i1', 'i7', 'i3'], ['i1', 'i3', 'i7'], ['i2', 'i4', 'i6'],"
          + " ['i2', 'i4', 'i5', 'i6'], ['i4', 'i5', 'gone']]";

  private static final List<String> RULES =
      List.of(
          "{'type': 'cooldown', 'steps': 2}",
          "{'type': 'quota', 'by': 'g', 'max': 2, 'window': 5}",
          "{'type': 'hours', 'by': 'g', 'group': '1', 'from': 2, 'until': 6, 'every': 8}",
          "{'type': 'no-silence'}");

  private static final List<String> STATION_RULES =
      List.of(
          "{'type': 'lock', 'picks': [{'step': 4, 'item': 'i1'}, {'step': 14, 'item': 'i3'}]}",
          "{'type': 'show', 'by': 'g', 'groups': ['0', '1'], 'from': 1, 'until': 3, 'every': 7}",
          "{'type': 'pattern', 'by': 'g', 'groups': ['1', '2'], 'from': 3, 'until': 6, 'every': 7},"
              + " {'type': 'no-silence'}",
          "{'type': 'minimum', 'by': 'g', 'group': '2', 'min': 1, 'from': 0, 'until': 6, 'every':"
              + " 6}");
  private static final List<String> AUDIENCES =
      List.of(
          "'tastes', 'size': 25, 'items': 20, 'stay': 9",
          "'tastes', 'size': 40, 'items': 20, 'budget': 'none', 'stay': 9, 'patience': 4,"
              + " 'itemDuration': {'type': 'uniform', 'min': 1, 'max': 3}",
          "'topics', 'size': 25, 'items': 60, 'topics': 9, 'itemsPerStep': 2, 'itemLifetime': 8");

  private static final String ENDLESS = "'tastes', 'size': 'endless', 'items': 9, 'likes': 1";

  private final SplittableRandom random;
  private boolean ranks;
  private boolean cued;
  private boolean chooses;
  private boolean listsItems;
  private int demands;
  private int items = LISTED_ITEMS;
  private int keys;

  Workload(SplittableRandom random) {
    this.random = random;
  }

  /** The scenario's fields apart from its clock. */
  String scenario() {
    ranks = oneIn(8);
    cued = !ranks && oneIn(3);
    chooses = oneIn(3);
    List<String> fields = new ArrayList<>(List.of("'seed': " + random.nextInt(1000)));
    fields.addAll(ranks ? rankingFields() : scheduleFields());
    return String.join(", ", fields);
  }

  private List<String> rankingFields() {
    List<String> readers =
        IntStream.range(0, 4)
            .mapToObj(
                n ->
                    "{'id': 'r" + n + "', 'budget': " + (n + 1) + ", 'utility': " + utility() + "}")
            .toList();
    return List.of(
        "'model': 'item-arriving', 'open': true, 'demands': " + readers,
        policies("exchange", "shortlist", "local-ratio", "matching", "random"),
        "'constraints': " + (oneIn(2) ? "[]" : "[{'type': 'quota', 'by': 'g', 'max': 2}]"));
  }

  private List<String> scheduleFields() {
    List<String> fields = new ArrayList<>();
    List<String> rules = new ArrayList<>(RULES.stream().filter(rule -> oneIn(3)).toList());
    List<String> policies = new ArrayList<>(List.of("greedy", "plan", "learn", "random"));
    boolean generated = oneIn(6);
    boolean open = !generated || oneIn(2);
    fields.add("'open': " + open + ", 'repeats': " + !oneIn(4));
    if (!open) {
      policies.add("loop-top-3");
    }
    if (generated) {
      // An endless audience takes long to read at each restart.
      String audience = oneIn(12) ? ENDLESS : AUDIENCES.get(random.nextInt(AUDIENCES.size()));
      fields.add("'audience': {'type': " + audience + "}");
    } else if (!oneIn(3)) {
      listsItems = true;
      Stream<String> listed = IntStream.range(0, LISTED_ITEMS).mapToObj(n -> item("i" + n, n));
      fields.add("'items': " + Stream.concat(Stream.of("'news'"), listed).toList());
      if (oneIn(3)) {
        rules.add("{'type': 'pin', 'item': 'news', 'at': 2, 'every': 9}");
      }
      rules.addAll(STATION_RULES.stream().filter(rule -> oneIn(4)).toList());
      if (oneIn(3)) {
        fields.add("'playlist': " + quoted(names("i", 8, 0, 14)));
        policies.add("playlist");
      }
    }
    if (oneIn(2)) {
      fields.add("'pool': " + random.nextInt(1, 7));
    }
    if (listsItems && oneIn(2)) {
      fields.add("'feedback': " + !oneIn(4) + ", 'history': " + HISTORY);
    }
    if (cued) {
      fields.add("'stepSeconds': 1, 'start': '1970-01-01T00:00Z'");
      rules.add("{'type': 'cues'}");
    }
    fields.add("'constraints': " + rules);
    fields.add(policies(policies.toArray(String[]::new)));
    return fields;
  }

  private String policies(String... all) {
    List<String> order = new ArrayList<>(List.of(all));
    Collections.rotate(order, random.nextInt(all.length));
    List<String> rivals = order.stream().skip(1).filter(policy -> oneIn(2)).toList();
    return "'policy': '" + order.get(0) + "', 'race': " + quoted(rivals);
  }

  /**
   * @param step the run's next step, as far as the client knows
   */
  Request request(long step) {
    int choice = random.nextInt(100);
    if (choice < (ranks ? 80 : 22)) {
      List<String> ids = ids("i", items);
      items += ids.size();
      return keyed(Kind.ITEMS, ids, ids.stream().map(id -> item(id, step)).toList().toString());
    }
    if (choice < 46) {
      List<String> ids = ids("d", demands);
      demands += ids.size();
      return keyed(Kind.DEMANDS, ids, ids.stream().map(id -> demand(id, step)).toList().toString());
    }
    return choice < 66 ? removal() : choice < 94 ? steps(step) : control();
  }

  /** Mostly new ids, and sometimes one that was used. */
  private List<String> ids(String prefix, int next) {
    int first = oneIn(8) ? Math.max(0, next - random.nextInt(1, 8)) : next;
    return IntStream.range(first, first + random.nextInt(1, 4)).mapToObj(n -> prefix + n).toList();
  }

  private Request removal() {
    List<String> recent = names("d", 3, Math.max(0, demands - 7), demands + 1);
    return switch (random.nextInt(7)) {
      case 0, 1 -> keyed(Kind.DISMISS, recent.subList(0, 1), "");
      case 2 -> keyed(Kind.DEPART, recent, "");
      case 3 -> keyed(Kind.DEPART_EXCEPT, recent, "");
      default -> keyed(Kind.DELETE_ITEM, names("i", 1, Math.max(0, items - 8), items), "");
    };
  }

  private Request steps(long step) {
    if (chooses && oneIn(3)) {
      return new Request(Kind.OBSERVE, List.of(), "", null);
    }
    if (chooses && oneIn(2)) {
      List<String> item = oneIn(6) ? List.of() : names("i", 1, Math.max(0, items - 6), items);
      // Without its key, a client could not tell whether a lost request was refused.
      return new Request(Kind.CHOOSE, item, oneIn(2) ? "observe" : "", "k" + ++keys);
    }
    if (cued && oneIn(2)) {
      String after = oneIn(2) ? "" : " " + Math.max(0, step - random.nextInt(4));
      return keyed(Kind.NEXT_AT, List.of(), Math.max(0, step + random.nextInt(-2, 5)) + after);
    }
    return oneIn(3)
        ? keyed(Kind.NEXT, List.of(), "")
        : keyed(Kind.STEP, List.of(), Integer.toString(random.nextInt(1, oneIn(12) ? 40 : 4)));
  }

  private Request control() {
    return oneIn(3)
        ? new Request(Kind.RATE, List.of(), Double.toString(random.nextDouble(0.3, 3)), null)
        : keyed(oneIn(2) ? Kind.PAUSE : Kind.RESUME, List.of(), "");
  }

  Request finish() {
    return keyed(Kind.FINISH, List.of(), "");
  }

  private Request keyed(Kind kind, List<String> ids, String body) {
    return new Request(kind, ids, body, oneIn(2) ? "k" + ++keys : null);
  }

  private String item(String id, long step) {
    String timing =
        sometimes("duration", random.nextInt(2, 5))
            + sometimes("from", step + random.nextInt(4))
            + sometimes("until", step + random.nextInt(12));
    return "{'id': '"
        + id
        + "', 'covers': "
        + quoted(names("t", 2, 0, 7))
        + (oneIn(9) ? "" : ", 'groups': {'g': '" + random.nextInt(3) + "'}")
        + (", 'vector': [" + random.nextGaussian() + ", 1]")
        + (ranks ? "" : timing)
        + "}";
  }

  private String demand(String id, long step) {
    return "{'id': '"
        + id
        + (oneIn(5) ? "'" : "', 'budget': " + random.nextInt(14))
        + (", 'weight': " + (oneIn(9) ? 0 : oneIn(2) ? 1 : 0.1 + random.nextDouble()))
        + sometimes("arrival", step + random.nextInt(4))
        + sometimes("leaves", step + random.nextInt(12))
        + sometimes("patience", random.nextInt(1, 5))
        + (listsItems && oneIn(3) ? ", 'told': " + utility() : "")
        + (", 'utility': " + utility() + "}");
  }

  private String utility() {
    // A run that lists its items refuses a demand that names an id that has not been posted.
    List<String> named = quoted(names("i", 3, Math.max(0, items - 9), items + random.nextInt(2)));
    String fields =
        switch (random.nextInt(9)) {
          case 0, 1 -> "'likes', 'items': " + named;
          case 2 -> "'scores', 'scores': {" + named.get(0) + ": " + random.nextDouble() + "}";
          case 3 -> "'chances', 'chances': {" + named.get(0) + ": 0.3, 'i0': 0.5}";
          case 4 -> "'saturating', 'by': 'g', 'weights': {'0': 1, '1': 0.3}";
          case 5 ->
              "'diverse', 'query': [1, "
                  + random.nextGaussian()
                  + "], 'bases': [[0, 1], [-1, 1]], 'tradeoff': 0.4";
          default -> "'coverage', 'targets': " + quoted(names("t", 4, 0, 7));
        };
    return "{'type': " + fields + "}";
  }

  private List<String> names(String prefix, int count, int from, int until) {
    return random.ints(count, from, until).mapToObj(n -> prefix + n).toList();
  }

  private static List<String> quoted(List<String> names) {
    return names.stream().map(name -> "'" + name + "'").toList();
  }

  private String sometimes(String field, long value) {
    return oneIn(4) ? ", '" + field + "': " + value : "";
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
