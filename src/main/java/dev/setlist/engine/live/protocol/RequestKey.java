package dev.setlist.engine.live.protocol;

import dev.setlist.model.Spelling;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * A client's idempotency key, and the request that it came with.
 *
 * @param digest equal for two requests exactly if they have the same route and body
 */
public record RequestKey(String key, String digest) {
  public static RequestKey of(String key, String route, byte[] body) {
    return new RequestKey(key, sha256(route + "\n", body));
  }

  /** The key in 64 hexadecimal digits. */
  public String keyDigest() {
    return sha256(key, new byte[0]);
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
              + Spelling.quote(key)
              + " was used for a request with another route or body; use a new key");
    }
  }
}
