package dev.setlist.store;

import dev.setlist.model.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.postgresql.ds.PGSimpleDataSource;

/** Reads the URL of a PostgreSQL store, so that no message can contain its password. */
final class PostgresUrl {
  private static final String HOST = "(?:\\[[\\w:.%]+]|[\\w.-]*)(?::\\d{1,5})?";

  /** The part before the query, which names the store in messages. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "jdbc:postgresql:(?://(?:" + HOST + "(?:," + HOST + ")*+/[^/;&=@:]*)?|/|[^/;&=@:]*)");

  /** A value that has swallowed the next parameter. PostgreSQL and its driver quote bad values. */
  private static final Pattern MISTYPED =
      Pattern.compile("(?i)user=.*[;?:=].*|.*[;?,\\s](?:\\w*password|pwd)\\s*[=:].*");

  /** The driver logs the URLs that it cannot parse. This field keeps the logger and its level. */
  private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

  private PostgresUrl() {}

  static String withoutQuery(String url) {
    return url.split("\\?", 2)[0];
  }

  /** Sets the address, the user and the password. */
  static void apply(String url, Map<String, String> environment, PGSimpleDataSource source) {
    String address = withoutQuery(url);
    List<String> parameters =
        List.of(url.substring(Math.min(url.length(), address.length() + 1)).split("&", -1));
    if (!ADDRESS.matcher(address).matches()
        || parameters.stream()
            .filter(parameter -> !parameter.matches("(ssl)?password=.*"))
            .anyMatch(MISTYPED.asMatchPredicate())) {
      throw malformed();
    }
    DRIVER_LOG.setLevel(Level.OFF);
    source.setUser(environment.getOrDefault("PGUSER", System.getProperty("user.name")));
    try {
      source.setUrl(url);
    } catch (IllegalArgumentException quotesTheUrl) {
      throw malformed();
    }
    // setUrl has taken the password from .pgpass if the URL has none, so the environment comes
    // last.
    String password =
        environment.getOrDefault("SETLIST_STORE_PASSWORD", environment.get("PGPASSWORD"));
    if (password != null && parameters.stream().noneMatch(given -> given.startsWith("password="))) {
      source.setPassword(password);
    }
  }

  private static BadInputException malformed() {
    return new BadInputException(
        "--store: must be like jdbc:postgresql://HOST:5432/DATABASE?user=NAME, with & between"
            + " parameters and the password in SETLIST_STORE_PASSWORD");
  }
}
