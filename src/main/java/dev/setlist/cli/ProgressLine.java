package dev.setlist.cli;

import dev.setlist.engine.core.Futures;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that appears after a short delay, and only on a terminal. Thread-safe. */
final class ProgressLine {
  private static final long SHOW_DELAY_NANOS = 400_000_000;
  private static final int REDRAW_MILLIS = 100;
  private static final int COLUMNS = 78;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream err;
  private final boolean interactive;
  private String task = "";
  private long startNanos;
  private @Nullable ProgressBar bar;
  private volatile boolean visible;

  ProgressLine(PrintStream err, boolean interactive) {
    this.err = err;
    this.interactive = interactive;
  }

  /**
   * @param total -1 if it is not known
   */
  void show(String name, String unit, long done, long total) {
    if (interactive) {
      update(name, unit, done, total);
    }
  }

  /** Does the work on another thread, and calls {@code redraw} until it is done. */
  static <T> T follow(Supplier<T> work, Runnable redraw) {
    CompletableFuture<T> end = Futures.inBackground(work);
    try {
      while (end.copy().completeOnTimeout(null, 2L * REDRAW_MILLIS, TimeUnit.MILLISECONDS).join()
          == null) {
        redraw.run();
      }
      return end.join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** Shows a line of text in place of a bar. */
  synchronized void say(Supplier<String> text) {
    if (interactive) {
      String line = text.get();
      visible = true;
      draw(line.substring(0, Math.min(COLUMNS, line.length())));
    }
  }

  private synchronized void update(String name, String unit, long done, long total) {
    if (!name.equals(task)) {
      clear();
      task = name;
      startNanos = System.nanoTime();
    }
    if (bar != null) {
      bar.stepTo(done);
    } else if (System.nanoTime() - startNanos > SHOW_DELAY_NANOS) {
      visible = true;
      bar =
          new ProgressBarBuilder()
              .setTaskName(name)
              .setUnit(unit, 1)
              .setInitialMax(total)
              .startsFrom(done, Duration.ofNanos(System.nanoTime() - startNanos))
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(REDRAW_MILLIS)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
              .build();
    }
  }

  private void draw(String text) {
    synchronized (err) {
      if (visible) {
        err.print(ERASE_LINE + text);
      }
    }
  }

  synchronized void clear() {
    task = "";
    if (visible) {
      draw("");
      visible = false;
    }
    if (bar != null) {
      bar.close();
      bar = null;
      err.print(ERASE_LINE);
    }
  }
}
