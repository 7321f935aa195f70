package dev.setlist.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One PostgreSQL server for all tests of a JVM, on a free loopback port and in a folder of its own.
 */
public final class Databases {
  /** What a server under test needs in its environment. */
  public static final Map<String, String> ENVIRONMENT =
      Map.of("SETLIST_STORE_PASSWORD", "open sesame");

  private static final AtomicInteger CREATED = new AtomicInteger();
  private static Path programs;
  private static Path folder;
  private static int port;

  private Databases() {}

  /** The address of a new, empty database. Skips the test if PostgreSQL is not installed. */
  public static synchronized String create() {
    if (port == 0) {
      start();
    }
    String name = "test" + CREATED.incrementAndGet();
    execute(url("postgres"), "CREATE DATABASE " + name);
    return url(name);
  }

  /** Cuts every connection to the database and refuses new ones, or accepts connections again. */
  public static void setReachable(String url, boolean reachable) {
    String name = url.replaceAll(".*/|\\?.*", "");
    execute(url("postgres"), "ALTER DATABASE " + name + " ALLOW_CONNECTIONS " + reachable);
    execute(
        url("postgres"),
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE NOT "
            + reachable
            + " AND datname = '"
            + name
            + "'");
  }

  /** Returns the first cell of the result, if there is one. */
  public static String execute(String url, String sql) {
    try (Connection connection =
            DriverManager.getConnection(url, null, ENVIRONMENT.get("SETLIST_STORE_PASSWORD"));
        Statement statement = connection.createStatement()) {
      ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
      return rows != null && rows.next() ? rows.getString(1) : null;
    } catch (SQLException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=tester";
  }

  private static void start() {
    Optional<Path> found =
        Needs.program(
            Stream.concat(
                    Stream.of("initdb"),
                    IntStream.range(12, 30)
                        .mapToObj(version -> "/usr/lib/postgresql/" + version + "/bin/initdb"))
                .toArray(String[]::new));
    Needs.require(found.isPresent(), "PostgreSQL's initdb is not on the PATH");
    try {
      programs = found.get().toRealPath().getParent();
      folder = Files.createTempDirectory("setlist-postgres");
      Files.writeString(folder.resolve("password"), ENVIRONMENT.get("SETLIST_STORE_PASSWORD"));
      if (isRoot()) {
        Output.of(new ProcessBuilder("chown", "-R", "nobody", folder.toString())).succeeded();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    int free = Ports.free();
    run("initdb", "-D", "data", "-U", "tester", "--pwfile=password", "-A", "scram-sha-256", "-N");
    run(
        "pg_ctl",
        "-D",
        "data",
        "-l",
        "log",
        "-w",
        "-o",
        "-F -h 127.0.0.1 -k '' -p " + free,
        "start");
    port = free;
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  run("pg_ctl", "-D", "data", "-m", "immediate", "stop");
                  Output.of(new ProcessBuilder("rm", "-r", folder.toString()));
                }));
  }

  /** PostgreSQL refuses to run as root. */
  private static void run(String program, String... arguments) {
    List<String> command =
        new ArrayList<>(isRoot() ? List.of("runuser", "-u", "nobody", "--") : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Output.of(new ProcessBuilder(command).directory(folder.toFile())).succeeded();
  }

  private static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }
}
