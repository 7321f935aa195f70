package dev.setlist.fuzz;

import com.sun.management.ThreadMXBean;
import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/**
 * Gives a reader changed copies of valid inputs. Each must be read, or refused with a clear {@link
 * BadInputException}, within a limit on the memory that the reader allocates.
 */
public final class Fuzzer {
  /** The total for one input, garbage included, so it limits most kinds of work too. */
  private static final long MAX_ALLOCATED_BYTES = 1L << 30;

  /** Only a reader that hangs uses this much. */
  private static final long MAX_CPU_NANOS = 10_000_000_000L;

  private static final int MAX_MESSAGE_LENGTH = 3000;
  private static final Pattern INTERNALS =
      Pattern.compile("Exception|\\b(java|com|org|dev)\\.[a-z]+\\.|: null$|^null$");
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** How many inputs were read, and how many refused. */
  public record Totals(long read, long refused) {}

  private Fuzzer() {}

  public static Set<String> readers() {
    return Samples.BY_READER.keySet();
  }

  /** Tries one input for each seed. A failure names its seed, and keeps its input in a file. */
  public static Totals run(String reader, long firstSeed, long count) throws InterruptedException {
    List<Sample> samples = Samples.BY_READER.get(reader).get();
    long read = 0;
    for (long seed = firstSeed; seed < firstSeed + count; seed++) {
      read += isRead(reader, samples, seed) ? 1 : 0;
    }
    return new Totals(read, count - read);
  }

  static boolean isRead(String reader, List<Sample> samples, long seed)
      throws InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    Sample sample = samples.get(random.nextInt(samples.size()));
    try {
      byte[] input = new Mutator(random, sample.fields()).mutate(sample.bytes());
      try {
        return isRead(sample.reader(), input);
      } catch (AssertionError failure) {
        Path file = Files.write(Path.of("target", "fuzz-" + reader + "-" + seed), input);
        throw new AssertionError(
            "seed %d of %s fails: %s. The input, a changed %s, is in %s"
                .formatted(seed, reader, failure.getMessage(), sample.name(), file),
            failure);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Reads on a thread of its own, which is left behind if it passes a limit. */
  static boolean isRead(Sample.Reader reader, byte[] input) throws InterruptedException {
    FutureTask<Boolean> reading =
        new FutureTask<>(
            () -> {
              try {
                reader.read(input);
                return true;
              } catch (BadInputException refusal) {
                requireClear(refusal);
                return false;
              } finally {
                requireWithinLimits(Thread.currentThread());
              }
            });
    Thread thread = new Thread(reading, "fuzz");
    thread.setDaemon(true);
    thread.start();
    while (true) {
      try {
        return reading.get(100, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillReading) {
        requireWithinLimits(thread);
      } catch (ExecutionException failure) {
        throw failure.getCause() instanceof AssertionError broken
            ? broken
            : new AssertionError(failure.getCause().toString(), failure.getCause());
      }
    }
  }

  private static void requireClear(BadInputException refusal) {
    String message = String.valueOf(refusal.getMessage());
    if (message.length() > MAX_MESSAGE_LENGTH) {
      throw new AssertionError("the refusal is too long: " + message.substring(0, 200), refusal);
    }
    if (message.isBlank() || INTERNALS.matcher(message).find()) {
      throw new AssertionError("the refusal is not clear: " + message, refusal);
    }
  }

  private static void requireWithinLimits(Thread thread) {
    boolean allocates = THREADS.getThreadAllocatedBytes(thread.getId()) > MAX_ALLOCATED_BYTES;
    if (allocates || THREADS.getThreadCpuTime(thread.getId()) > MAX_CPU_NANOS) {
      AssertionError failure =
          new AssertionError(allocates ? "the reader allocates too much" : "the reader hangs");
      failure.setStackTrace(thread.getStackTrace());
      throw failure;
    }
  }
}
