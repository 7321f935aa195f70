package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Decimals;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Node;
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

/**
 * An audience from a table of user, item and count: each user likes the items whose count is above
 * a threshold.
 *
 * <p>Users are ordered by a seeded hash of their id, and a sample is the first N in that order. So
 * only the sample is ever held, and the order of the rows does not matter.
 */
final class TableAudience {
  static final List<String> FIELDS =
      Audiences.join(
          Audiences.join(DataFiles.FIELDS, List.of("size", "likeAbove", "user", "item", "count")),
          Table.OPTIONS);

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
    long rows;

    User(String id, long rank) {
      this.id = id;
      this.rank = rank;
    }
  }

  private static final Comparator<User> BY_RANK =
      Comparator.<User>comparingLong(user -> user.rank).thenComparing(user -> user.id);

  private final AudienceContext setting;
  private final int sampleSize;
  private final Map<String, User> users = new HashMap<>();
  private final Queue<User> lastFirst = new PriorityQueue<>(BY_RANK.reversed());
  private final ObjectOpenHashSet<String> itemIds = new ObjectOpenHashSet<>();
  private long rowsOutsideSample;

  private TableAudience(AudienceContext setting, int sampleSize) {
    this.setting = setting;
    this.sampleSize = sampleSize;
  }

  static Population read(Node audience, AudienceContext setting) {
    return new TableAudience(
            setting, audience.get("size").countOr(Integer.MAX_VALUE, 0, Limits.DEMANDS))
        .read(audience);
  }

  private Population read(Node audience) {
    double threshold = audience.get("likeAbove").numberOr(0, 0, Limits.MAGNITUDE);
    ColumnRole user = ColumnRole.of("user", audience, ColumnRole.Kind.ID, USER_NAMES);
    ColumnRole item = ColumnRole.of("item", audience, ColumnRole.Kind.ID, ITEM_NAMES);
    ColumnRole count =
        ColumnRole.of("count", audience, ColumnRole.Kind.OPTIONAL_NUMBER, COUNT_NAMES);
    Table table = Table.open(setting.files().find(audience), audience, List.of(user, item, count));
    int userColumn = table.column(user);
    int itemColumn = table.column(item);
    int countColumn = table.column(count);
    if (countColumn < 0 && threshold > 0) {
      throw audience
          .get("likeAbove")
          .error("the table has no column of counts; set " + count.option().path());
    }
    Decimals decimals = table.decimals(Math.max(0, countColumn));
    table.forEach(
        setting.listener(),
        row -> {
          String cell = countColumn < 0 ? "1" : row.cell(countColumn);
          if (NO_VALUE.contains(cell.toLowerCase(Locale.ROOT))) {
            table.leaveOut("with no count", 1);
          } else {
            add(row.cell(userColumn), row.cell(itemColumn), isLike(decimals, cell, threshold));
          }
        });
    Population population = population(table, audience.get("likeAbove").textOr("0"));
    table.report(setting.listener());
    return population;
  }

  private static boolean isLike(Decimals decimals, String count, double threshold) {
    try {
      return decimals.isAbove(count, threshold);
    } catch (BadInputException fault) {
      throw fault.at("count");
    }
  }

  private void add(String userId, String itemId, boolean liked) {
    User user = users.get(userId);
    if (user == null) {
      user = new User(userId, setting.hash(userId));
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
    table.leaveOut("outside the sample", rowsOutsideSample);
    for (User user : users.values().stream().sorted(BY_RANK).toList()) {
      List<String> liked = user.likes.stream().sorted().distinct().toList();
      table.leaveOut("with a count of " + threshold + " or less", user.rows - user.likes.size());
      table.leaveOut("repeated", user.likes.size() - liked.size());
      likes.put(user.id, liked);
    }
    return Population.liking(likes);
  }
}
