package dev.setlist.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds ports for servers that must be told their port before they start. */
public final class Ports {
  // Systems give outgoing connections ports above this range, so none takes a port in the meantime.
  private static final int FIRST = 10_000;
  private static final int COUNT = 20_000;

  /** Test processes run side by side, so each starts at a different place. */
  private static final AtomicInteger NEXT =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 997 % COUNT));

  private Ports() {}

  /** Returns a port that nothing listens on, and a different one each time. */
  public static int free() {
    for (int tries = 1; ; tries++) {
      try (ServerSocket socket =
          new ServerSocket(
              FIRST + NEXT.getAndIncrement() % COUNT, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException inUse) {
        if (tries == 100) {
          throw new UncheckedIOException(inUse);
        }
      }
    }
  }
}
