package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Decimals;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Node;
import dev.setlist.spi.Field;
import dev.setlist.spi.Schema;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/**
 * An audience from a table of user, item and count: each user likes the items whose count is above
 * a threshold.
 *
 * <p>Users are ordered by a seeded hash of their id, and a sample is the first N in that order. So
 * only the sample is ever held, and the order of the rows does not matter.
 */
final class TableAudience {

  static final String ITEM_NAMES =
      "item iid song track artist album movie film video show book isbn product sku asin page url"
          + " article game";

  private static final String USER_NAMES =
      "user uid listener customer viewer member person visitor reader client demand";
  private static final String COUNT_NAMES =
      "count playcount plays timesplayed listens listencount weight rating score stars views clicks"
          + " value quantity";
  private static final Set<String> NO_VALUE = Set.of("", "na", "n/a", "#n/a", "null", "-");

  private static final class User {
    final String id;
    final long rank;
    final List<String> likes = new ArrayList<>();

    /** The count of each like. It stays empty unless strengths are needed. */
    final DoubleArrayList counts = new DoubleArrayList();

    long rows;

    User(String id, long rank) {
      this.id = id;
      this.rank = rank;
    }
  }

  private static final Comparator<User> BY_RANK =
      Comparator.<User>comparingLong(user -> user.rank).thenComparing(user -> user.id);

  private final AudienceContext context;
  private final int sampleSize;
  private final Map<String, User> users = new HashMap<>();
  private final Queue<User> lastFirst = new PriorityQueue<>(BY_RANK.reversed());
  private final ObjectOpenHashSet<String> itemIds = new ObjectOpenHashSet<>();
  private long rowsOutsideSample;
  private boolean graded;
  private double maxCount;

  private TableAudience(AudienceContext context, int sampleSize) {
    this.context = context;
    this.sampleSize = sampleSize;
  }

  static Population read(Node audience, AudienceContext context) {
    return new TableAudience(
            context, audience.get("size").countOr(Integer.MAX_VALUE, 0, Limits.DEMANDS))
        .read(audience);
  }

  private Population read(Node audience) {
    double threshold = audience.get("likeAbove").numberOr(0, 0, Limits.MAGNITUDE);
    ColumnRole user = ColumnRole.of("user", audience, ColumnRole.Kind.ID, USER_NAMES);
    ColumnRole item = ColumnRole.of("item", audience, ColumnRole.Kind.ID, ITEM_NAMES);
    ColumnRole count =
        ColumnRole.of("count", audience, ColumnRole.Kind.OPTIONAL_NUMBER, COUNT_NAMES);
    Table table = Table.open(context.files().find(audience), audience, List.of(user, item, count));
    int userColumn = table.column(user);
    int itemColumn = table.column(item);
    int countColumn = table.column(count);
    if (countColumn < 0 && threshold > 0) {
      throw audience
          .get("likeAbove")
          .error("the table has no column of counts; set " + count.option().path());
    }
    Decimals decimals = table.decimals(Math.max(0, countColumn));
    graded = countColumn >= 0 && Audiences.needsStrengths(audience);
    table.forEach(
        context.listener(),
        row -> {
          String cell = countColumn < 0 ? "1" : row.cell(countColumn);
          if (NO_VALUE.contains(cell.toLowerCase(Locale.ROOT))) {
            table.leaveOut("with no count", 1);
          } else {
            addRow(row.cell(userColumn), row.cell(itemColumn), cell, decimals, threshold);
          }
        });
    Population population = population(table, audience.get("likeAbove").textOr("0"));
    table.report(context.listener());
    return population;
  }

  private void addRow(
      String userId, String itemId, String cell, Decimals decimals, double threshold) {
    double count;
    boolean liked;
    try {
      count = graded ? decimals.value(cell) : 0;
      liked = graded ? count > threshold : decimals.isAbove(cell, threshold);
    } catch (BadInputException fault) {
      throw fault.at("count");
    }
    maxCount = Math.max(maxCount, count);
    User user = users.get(userId);
    if (user == null) {
      user = new User(userId, context.hash(userId));
      if (users.size() == sampleSize && !makeRoomFor(user)) {
        rowsOutsideSample++;
        return;
      }
      Limits.check(
          "the number of users (set size to take a sample)", users.size() + 1L, 0, Limits.DEMANDS);
      users.put(userId, user);
      lastFirst.add(user);
    }
    user.rows++;
    if (liked) {
      user.likes.add(itemIds.addOrGet(itemId));
      if (graded) {
        user.counts.add(count);
      }
    }
  }

  private boolean makeRoomFor(User user) {
    if (lastFirst.isEmpty() || BY_RANK.compare(user, lastFirst.element()) > 0) {
      return false;
    }
    User dropped = lastFirst.remove();
    users.remove(dropped.id);
    rowsOutsideSample += dropped.rows;
    return true;
  }

  private Population population(Table table, String threshold) {
    Map<String, List<String>> likes = new LinkedHashMap<>();
    Map<String, Map<String, Double>> strengths = new LinkedHashMap<>();
    table.leaveOut("outside the sample", rowsOutsideSample);
    for (User user : users.values().stream().sorted(BY_RANK).toList()) {
      List<String> liked = user.likes.stream().sorted().distinct().toList();
      table.leaveOut("with a count of " + threshold + " or less", user.rows - user.likes.size());
      table.leaveOut("repeated", user.likes.size() - liked.size());
      if (graded) {
        strengths.put(user.id, strengths(user));
      } else {
        likes.put(user.id, liked);
      }
    }
    return graded ? Population.scoring(strengths) : Population.liking(likes);
  }

  /** A repeated item keeps its largest count, so that the order of the rows does not matter. */
  private Map<String, Double> strengths(User user) {
    Map<String, Double> byItem = new TreeMap<>();
    for (int i = 0; i < user.likes.size(); i++) {
      byItem.merge(user.likes.get(i), user.counts.getDouble(i) / maxCount, Math::max);
    }
    return byItem;
  }

  /** The service that makes this audience available to scenarios. */
  public static final class Source implements AudienceSource {
    @Override
    public String name() {
      return "table";
    }

    @Override
    public String summary() {
      return "users and the items that they like, from a table of user, item and count";
    }

    @Override
    public String example() {
      return "{type: table, file: plays.csv}";
    }

    @Override
    public Map<String, String> exampleFiles() {
      return Map.of("plays.csv", "user,item,count\nann,a,3\nann,b,1\nbo,b,2\n");
    }

    @Override
    public List<Field> fields() {
      return Audiences.join(
          DataFiles.fields(/* required= */ true),
          Audiences.join(
              List.of(
                  Field.optional(
                      "size",
                      Schema.wholeNumber(0, Limits.DEMANDS),
                      "How many users to sample. Default: all."),
                  Field.optional(
                      "likeAbove",
                      Schema.number(0, Limits.MAGNITUDE),
                      "A row is a like if its count is above this. Default 0."),
                  Field.optional("user", Schema.defined("column"), "The column of users."),
                  Field.optional("item", Schema.defined("column"), "The column of items."),
                  Field.optional(
                      "count",
                      Schema.defined("column"),
                      "The column of counts or ratings, or none.")),
              Table.fields()));
    }

    @Override
    public Population read(Node audience, AudienceContext context) {
      return TableAudience.read(audience, context);
    }
  }
}
