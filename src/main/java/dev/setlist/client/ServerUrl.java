package dev.setlist.client;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.net.URI;
import java.net.URISyntaxException;

/** Validates the server address given by {@code --url}. */
public final class ServerUrl {
  private static final int MAX_PORT = 65_535;

  private ServerUrl() {}

  /** Returns the URL without trailing slashes. */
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
      return uri.getHost() != null && uri.getPort() <= MAX_PORT;
    } catch (URISyntaxException malformed) {
      return false;
    }
  }
}
