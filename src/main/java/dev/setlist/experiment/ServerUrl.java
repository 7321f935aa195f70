package dev.setlist.experiment;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.net.URI;
import java.net.URISyntaxException;

/** The address of a server, as {@code --url} gives it. */
public final class ServerUrl {
  private static final int LAST_PORT = 65_535;

  private ServerUrl() {}

  /** Without a slash at its end. */
  public static String of(String url) {
    if (!url.matches("https?://[^?#@]+") || !hasHost(url)) {
      throw new BadInputException(
          "--url: must be a server's address, such as http://127.0.0.1:8080, not "
              + Spelling.quote(url));
    }
    return url.replaceFirst("/+$", "");
  }

  private static boolean hasHost(String url) {
    try {
      URI uri = new URI(url);
      return uri.getHost() != null && uri.getPort() <= LAST_PORT;
    } catch (URISyntaxException malformed) {
      return false;
    }
  }
}
