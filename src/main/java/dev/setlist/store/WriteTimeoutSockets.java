package dev.setlist.store;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Sockets whose read timeout also applies to writes. Otherwise a large write to a silently lost
 * connection blocks for good. It is public because the PostgreSQL driver loads it by name.
 */
public final class WriteTimeoutSockets extends SocketFactory {
  private static final int BYTES_PER_WRITE = 1 << 16;
  private static final Executor EVERY_SECOND =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

  private static final class WatchedSocket extends Socket {
    /** When the current write began, or null between writes. */
    private volatile @Nullable Long writeStartNanos;

    @Override
    public OutputStream getOutputStream() throws IOException {
      return new FilterOutputStream(super.getOutputStream()) {
        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          try {
            for (int done = 0; done < length; done += BYTES_PER_WRITE) {
              writeStartNanos = System.nanoTime();
              out.write(bytes, offset + done, Math.min(BYTES_PER_WRITE, length - done));
            }
          } finally {
            writeStartNanos = null;
          }
        }
      };
    }

    private void watch() {
      try {
        Long start = writeStartNanos;
        long timeout = TimeUnit.MILLISECONDS.toNanos(getSoTimeout());
        if (start != null && timeout > 0 && System.nanoTime() - start > timeout) {
          close();
        } else {
          EVERY_SECOND.execute(this::watch);
        }
      } catch (IOException closed) {
        // The socket is closed, so there is nothing more to watch.
      }
    }
  }

  /** The driver uses only this method, and connects the socket itself. */
  @Override
  public Socket createSocket() {
    WatchedSocket socket = new WatchedSocket();
    socket.watch();
    return socket;
  }

  @Override
  public Socket createSocket(String host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }
}
