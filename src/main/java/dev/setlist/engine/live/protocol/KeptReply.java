package dev.setlist.engine.live.protocol;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A reply as the client got it, kept for repeats of its request. The component names are stored.
 *
 * @param status the HTTP status
 */
public record KeptReply(int status, boolean gzipped, byte[] bytes) {
  private static final int MAX_PLAIN_BYTES = 1024;

  public static KeptReply of(int status, byte[] body) {
    if (body.length <= MAX_PLAIN_BYTES) {
      return new KeptReply(status, false, body);
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(body);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new KeptReply(status, true, packed.toByteArray());
  }

  public boolean isSuccess() {
    return status / 100 == 2;
  }

  public byte[] body() {
    if (!gzipped) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return in.readAllBytes();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
