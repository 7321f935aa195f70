package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.table.UserLikes;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An audience from a table of user, item and count: each user likes the items with a high count.
 */
public final class TableAudience extends AbstractExtension implements AudienceSource {
  public TableAudience() {
    super(
        "table",
        "users and the items that they like, from a table of user, item and count",
        "{type: table, file: plays.csv}");
  }

  @Override
  public Map<String, String> exampleFiles() {
    return Map.of("plays.csv", "user,item,count\nann,a,3\nann,b,1\nbo,b,2\n");
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = new ArrayList<>(DataFiles.historyFields());
    fields.add(
        Field.optional(
            "size",
            Schema.wholeNumber(0, Limits.DEMANDS),
            "How many users to sample. Default: all."));
    fields.add(
        Field.optional(
            "likeAbove",
            Schema.number(-Limits.MAGNITUDE, Limits.MAGNITUDE),
            "An item is liked if its count is above this. Without counts, each row is one play."
                + " Default 0."));
    fields.addAll(InteractionTable.fields(InteractionTable.Use.PLAYS));
    return fields;
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    InteractionTable table =
        InteractionTable.open(context.files().find(audience), audience, InteractionTable.Use.PLAYS);
    List<UserLikes.Liked> users =
        new UserLikes(table, audience, context::hash, Audiences.needsStrengths(audience))
            .read(context.listener());
    return Population.of(
        users.stream().map(user -> new DemandSpec(user.user(), utility(user))).toList());
  }

  private static Utility utility(UserLikes.Liked user) {
    double[] strengths = user.strengths();
    if (strengths == null) {
      return new Likes(user.items());
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    for (int i = 0; i < strengths.length; i++) {
      scores.put(user.items().get(i), strengths[i]);
    }
    return new Scores(scores);
  }
}
