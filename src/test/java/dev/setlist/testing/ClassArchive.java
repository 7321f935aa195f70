package dev.setlist.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A class-data archive of the packaged jar, so that the tests' many JVMs start with less work. */
public final class ClassArchive {
  private static final File ARCHIVE = new File("target/tests.jsa").getAbsoluteFile();

  private ClassArchive() {}

  /** The JVM option that uses the archive. The first caller after a build writes the archive. */
  public static synchronized String option() {
    try (FileChannel lock = FileChannel.open(Path.of(ARCHIVE + ".lock"), CREATE, WRITE)) {
      // Test processes run side by side. Closing the channel releases the lock.
      lock.lock();
      boolean supported = System.getProperty("java.vm.info").contains("sharing");
      if (supported && ARCHIVE.lastModified() < Output.JAR.toFile().lastModified()) {
        write();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return "-XX:SharedArchiveFile=" + ARCHIVE;
  }

  /** The archive holds the classes that a server loads for one stored run. */
  private static void write() throws IOException {
    Files.deleteIfExists(ARCHIVE.toPath());
    String store = Files.createTempDirectory(Path.of("target"), "archive-store").toString();
    List<String> options = List.of("-XX:ArchiveClassesAtExit=" + ARCHIVE, "-Xlog:disable");
    try (ServerProcess server =
        ServerProcess.of(Output.jar(options, "serve", "--port", "0", "--store", store))) {
      Client api = new Client(server.url());
      String run = api.start("{'open': true, 'clock': 'manual', 'race': ['plan']}");
      api.post(
              run + "/demands",
              "{'id': 'd', 'budget': 1, 'utility': {'type': 'likes', 'items': ['a']}}")
          .ok();
      api.post(run + "/finish", "").ok();
      api.get(run + "/result").ok();
      server.process().toHandle().destroy();
      server.process().onExit().join();
    }
  }
}
