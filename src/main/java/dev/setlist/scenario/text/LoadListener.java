package dev.setlist.scenario.text;

/** Hears what reading a scenario and its data finds. */
public interface LoadListener {
  LoadListener SILENT = new LoadListener() {};

  /** Something that the user should know: a column taken, rows left out, a guess made. */
  default void note(String text) {}

  /** Generating the scenario is about to take this much memory. Throwing stops it. */
  default void willHold(long bytes) {}

  /** How much of a file has been read. */
  default void progress(String file, long bytesRead, long bytesInAll) {}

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
