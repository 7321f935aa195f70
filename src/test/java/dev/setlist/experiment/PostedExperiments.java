package dev.setlist.experiment;

import dev.setlist.scenario.text.LoadListener;
import java.util.Map;

/** Lets the fuzzer read an experiment as the server does. */
public final class PostedExperiments {
  private PostedExperiments() {}

  public static void read(byte[] yaml) {
    ExperimentFile.posted(yaml, 2000, Map.of()).resolve(null, LoadListener.SILENT);
  }
}
