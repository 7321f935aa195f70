package dev.setlist.scenario.table;

import dev.setlist.spi.Node;
import java.util.List;
import java.util.Set;

/** The columns that a table of plays or a log may have, each with the field that names it. */
record InteractionRoles(
    ColumnRole user,
    ColumnRole item,
    ColumnRole artist,
    ColumnRole count,
    ColumnRole time,
    ColumnRole date,
    ColumnRole end,
    ColumnRole duration) {
  // The first release knew only these headings. Newer runs use the list in headings.txt.
  private static final String USER_NAMES =
      "user uid listener customer viewer member person visitor reader client demand";
  private static final String COUNT_NAMES =
      "count playcount plays timesplayed listens listencount weight rating score stars views clicks"
          + " value quantity";

  static InteractionRoles of(Node options) {
    return of(options, "duration");
  }

  static InteractionRoles of(Node options, String duration) {
    return new InteractionRoles(
        ColumnRole.of("user", options, ColumnRole.Kind.ID, USER_NAMES),
        ColumnRole.of("item", options, ColumnRole.Kind.ID, ColumnRole.ITEM_NAMES),
        optional("artist", options),
        ColumnRole.of("count", options, ColumnRole.Kind.OPTIONAL_NUMBER, COUNT_NAMES),
        optional("time", options),
        optional("date", options),
        optional("end", options),
        optional(duration, options));
  }

  List<ColumnRole> wantedFor(InteractionTable.Use use) {
    return switch (use) {
      case PLAYS -> List.of(user, item, count, artist, time, date, end, duration);
      case LOG -> List.of(user, item, artist, time, date, end, duration);
      case STAYS -> List.of(user, time, date, end, duration);
    };
  }

  private static ColumnRole optional(String name, Node options) {
    return new ColumnRole(name, options.get(name), ColumnRole.Kind.OPTIONAL_TEXT, Set.of());
  }
}
