package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.text.HeapForecast;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Phrases;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes results to standard output, and notes, errors and progress to standard error. */
final class Terminal implements LoadListener {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]");
  private static final int MEGABYTE = 1 << 20;

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final ProgressLine progress;
  private final HeapForecast forecast = new HeapForecast();
  private final Set<String> filesRead = new HashSet<>();

  /** Built in advance, since a full heap may leave no room to build it. */
  private final byte[] outOfMemoryAdvice = outOfMemoryMessage();

  private boolean ranOutOfMemory;

  Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.out = out;
    this.err = new PrintStream(err, true, UTF_8);
    this.progress = new ProgressLine(this.err, interactive);
  }

  /**
   * Java cannot tell whether standard error alone is a terminal, so the launcher sets a property.
   */
  @SuppressWarnings("SystemConsoleNull")
  static Terminal ofProcess() {
    String property = System.getProperty("setlist.terminal");
    boolean interactive =
        property == null ? System.console() != null : Boolean.parseBoolean(property);
    return new Terminal(
        System.in, new StandardOutput(), new FileOutputStream(FileDescriptor.err), interactive);
  }

  /** Replaces the control characters in a user's text, so that a terminal does not act on them. */
  static String plain(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }

  InputStream in() {
    return in;
  }

  OutputStream out() {
    progress.clear();
    return out;
  }

  PrintWriter outWriter() {
    return new PrintWriter(out, true, UTF_8);
  }

  PrintWriter errWriter() {
    return new PrintWriter(err, true, UTF_8);
  }

  void print(String text) throws IOException {
    out().write(text.getBytes(UTF_8));
  }

  /** Prints lines that may hold a user's text. */
  void print(List<String> lines) throws IOException {
    print(lines.stream().map(line -> plain(line) + "\n").collect(Collectors.joining()));
  }

  void error(String message) {
    note("setlist: " + message);
  }

  @Override
  public void note(String text) {
    progress.clear();
    text.lines().map(Terminal::plain).forEach(err::println);
  }

  @Override
  public void progress(String file, long bytesRead, long totalBytes) {
    filesRead.add(file);
    forecast.reached(file, bytesRead, totalBytes);
    progress.show("Reading", " MB", bytesRead / MEGABYTE, totalBytes / MEGABYTE);
  }

  List<Path> filesRead() {
    return filesRead.stream().map(Path::of).toList();
  }

  ProgressLine progressLine() {
    return progress;
  }

  synchronized void outOfMemory() {
    if (!ranOutOfMemory) {
      ranOutOfMemory = true;
      err.write(outOfMemoryAdvice, 0, outOfMemoryAdvice.length);
    }
  }

  synchronized boolean ranOutOfMemory() {
    return ranOutOfMemory;
  }

  private static byte[] outOfMemoryMessage() {
    long megabytes = Runtime.getRuntime().maxMemory() / MEGABYTE;
    long gigabytes = megabytes / 512 + 2;
    return Phrases.format(
            "setlist: out of memory, with a heap of %d MB. Give it more with JAVA_OPTS=-Xmx%dg"
                + " before the command, or with java -Xmx%dg -jar setlist.jar.%n",
            megabytes, gigabytes, gigabytes)
        .getBytes(UTF_8);
  }
}
