package dev.setlist.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

/** A loopback proxy in front of a test database, which can lose connections in several ways. */
public final class DatabaseProxy implements AutoCloseable {
  private final ServerSocket listener;
  private final int target;
  private final String url;
  private final List<Link> links = new CopyOnWriteArrayList<>();
  private final AtomicReference<String> cutAfter = new AtomicReference<>();

  private final class Link {
    private final Socket client;
    private final Socket server;
    private volatile boolean silent;
    private volatile boolean doomed;

    Link(Socket client) throws IOException {
      this.client = client;
      server = new Socket(InetAddress.getLoopbackAddress(), target);
    }

    void forward(Socket from, Socket to) throws IOException {
      byte[] buffer = new byte[1 << 16];
      int length = from.getInputStream().read(buffer);
      while (length > 0 && !silent) {
        String text = new String(buffer, 0, length, ISO_8859_1);
        String trigger = cutAfter.get();
        if (trigger != null && text.contains(trigger) && cutAfter.compareAndSet(trigger, null)) {
          doomed = true;
        }
        if (doomed && from.equals(server) && text.contains("COMMIT")) {
          break;
        }
        to.getOutputStream().write(buffer, 0, length);
        length = from.getInputStream().read(buffer);
      }
      if (!silent) {
        close();
      }
    }

    void close() throws IOException {
      client.close();
      server.close();
    }
  }

  private interface Transfer {
    void run() throws IOException;
  }

  public DatabaseProxy(String databaseUrl) throws IOException {
    target = URI.create(databaseUrl.substring("jdbc:".length())).getPort();
    listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    // Without prepared statements, each statement's text is visible every time.
    url = databaseUrl.replace(":" + target, ":" + listener.getLocalPort()) + "&prepareThreshold=0";
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Link link = new Link(listener.accept());
            links.add(link);
            inBackground(() -> link.forward(link.client, link.server));
            inBackground(() -> link.forward(link.server, link.client));
          }
        });
  }

  private static void inBackground(Transfer transfer) {
    Thread thread =
        new Thread(
            () -> {
              try {
                transfer.run();
              } catch (IOException closed) {
                // A closed socket ends the transfer.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  public String url() {
    return url;
  }

  /** Stops forwarding the current connections and leaves them open. New connections work. */
  public void silence() {
    links.forEach(link -> link.silent = true);
  }

  /** Lets the next transaction with this SQL commit, but cuts its connection before the reply. */
  public void loseReplyToCommitOf(String sql) {
    cutAfter.set(sql);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }

  /** Closes the current connections. */
  public void cut() throws IOException {
    for (Link link : links) {
      link.close();
    }
  }
}
