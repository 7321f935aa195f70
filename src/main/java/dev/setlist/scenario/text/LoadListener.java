package dev.setlist.scenario.text;

import java.util.function.Consumer;

/** Hears what reading a scenario and its data finds. */
public interface LoadListener {
  LoadListener SILENT = new LoadListener() {};

  /** Something that the user should know: a column taken, rows left out, a guess made. */
  default void note(String text) {}

  /** Generating the scenario is about to take this much memory. Throwing stops it. */
  default void willHold(long bytes) {}

  /** How much of a file has been read. */
  default void progress(String file, long bytesRead, long bytesInAll) {}

  /** A listener that tells this one the progress, and gives its notes to another. */
  default LoadListener withNotesTo(Consumer<String> notes) {
    LoadListener own = this;
    return new LoadListener() {
      @Override
      public void note(String text) {
        notes.accept(text);
      }

      @Override
      public void progress(String file, long bytesRead, long bytesInAll) {
        own.progress(file, bytesRead, bytesInAll);
      }
    };
  }

  /** A listener that gives notes to this one, and tells the guard how much is read and held. */
  default LoadListener guardedBy(LoadListener guard) {
    LoadListener own = this;
    return new LoadListener() {
      @Override
      public void note(String text) {
        own.note(text);
      }

      @Override
      public void willHold(long bytes) {
        guard.willHold(bytes);
      }

      @Override
      public void progress(String file, long bytesRead, long bytesInAll) {
        own.progress(file, bytesRead, bytesInAll);
        guard.progress(file, bytesRead, bytesInAll);
      }
    };
  }
}
