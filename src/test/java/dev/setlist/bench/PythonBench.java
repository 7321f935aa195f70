package dev.setlist.bench;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Measures how fast a policy in Python can pick. The script starts its own server. */
final class PythonBench {
  private PythonBench() {}

  static void python(Bench bench) throws InterruptedException {
    ProcessBuilder script = new ProcessBuilder("python3", "examples/python/benchmark.py");
    try {
      if (script.inheritIO().start().waitFor() != 0) {
        throw new AssertionError("the Python benchmark failed");
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
