package dev.setlist.engine.live.protocol;

import dev.setlist.model.Spelling;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A client's idempotency key, and the request that it came with.
 *
 * @param key as a quoted string, however it was sent
 * @param digest equal for two requests exactly if they have the same route and body
 */
public record RequestKey(String key, String digest) {
  private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]|\\\\[\"\\\\])*+\"");

  public RequestKey {
    key = quoted(key);
  }

  /** The IETF draft makes a key a quoted string, but many clients send it bare. */
  public static String quoted(String key) {
    return QUOTED.matcher(key).matches()
        ? key
        : '"' + key.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** The key without its quotes. */
  public String text() {
    return key.substring(1, key.length() - 1).replaceAll("\\\\(.)", "$1");
  }

  public static RequestKey of(String key, String route, byte[] body) {
    return new RequestKey(key, sha256(route + "\n", body));
  }

  /** The key in 64 hexadecimal digits. */
  public String keyDigest() {
    return sha256(key, new byte[0]);
  }

  /** Earlier releases stored the digest of a key as it was sent, which may have been bare. */
  public String bareKeyDigest() {
    return QUOTED.matcher(text()).matches() ? keyDigest() : sha256(text(), new byte[0]);
  }

  private static String sha256(String text, byte[] bytes) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update(text.getBytes(StandardCharsets.UTF_8));
      return HexFormat.of().formatHex(sha.digest(bytes));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Refuses this request unless it repeats the first request with its key. */
  public void requireRepeatOf(String firstDigest) {
    if (!digest.equals(firstDigest)) {
      throw new Refusal(
          Refusal.Kind.KEY_REUSED,
          "the Idempotency-Key "
              + Spelling.quote(text())
              + " was used for a request with another route or body; use a new key");
    }
  }
}
