package dev.setlist.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.store.Summaries;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The filters and the page that a request for the list of runs asks for.
 *
 * @param states empty for any state
 * @param name text in lower case that the run's name must contain
 * @param policy a policy that the run must have, or null for any
 * @param after the position of the previous page's last run, or null for the first page
 */
record RunQuery(
    Set<String> states,
    String name,
    @Nullable String policy,
    boolean newestFirst,
    Summaries.@Nullable Position after,
    int limit) {
  private static final int NO_LIMIT = Integer.MAX_VALUE;
  private static final int MAX_LIMIT = 1000;
  private static final List<String> STATES = List.of("running", "paused", "finished", "failed");
  private static final List<String> ORDERS = List.of("oldest", "newest");
  private static final Pattern CURSOR = Pattern.compile("(\\d{1,18})-([a-z0-9]{1,32})");

  static RunQuery read(QueryValues query) {
    return new RunQuery(
        Stream.ofNullable(query.text("state"))
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .map(state -> QueryValues.oneOf("state", state, STATES))
            .collect(Collectors.toSet()),
        query.text("name", "").toLowerCase(Locale.ROOT),
        query.text("policy"),
        query.choice("order", ORDERS).equals("newest"),
        query.has("after") ? position(query.text("after", "")) : null,
        query.has("limit") ? query.count("limit", 1, MAX_LIMIT) : NO_LIMIT);
  }

  private static Summaries.Position position(String cursor) {
    Matcher parts = CURSOR.matcher(cursor);
    if (!parts.matches()) {
      throw new BadInputException(
          "after: must come from the previous page's Link header, not " + Spelling.quote(cursor));
    }
    return new Summaries.Position(Long.parseLong(parts.group(1)), parts.group(2));
  }

  static String cursor(Summaries.Position position) {
    return position.createdMillis() + "-" + position.id();
  }

  boolean isPaged() {
    return limit != NO_LIMIT;
  }

  boolean includesEnded() {
    return states.isEmpty() || states.contains("finished") || states.contains("failed");
  }

  Comparator<Summaries.Position> order() {
    return newestFirst ? Comparator.reverseOrder() : Comparator.naturalOrder();
  }

  boolean matches(JsonNode run) {
    return (states.isEmpty() || states.contains(run.path("state").asText()))
        && run.path("name").asText().toLowerCase(Locale.ROOT).contains(name)
        && (policy == null || run.path("racers").findValuesAsText("policy").contains(policy));
  }
}
