package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.table.Timestamps;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.util.Map;

/** Lets the fuzzer call this package's readers. Nothing is sent. */
public final class PostedPlans {
  private PostedPlans() {}

  public static void read(byte[] yaml) {
    PlanFile.posted(yaml, 2000, Map.of()).resolve(null, LoadListener.SILENT);
  }

  public static void readThreshold(byte[] text) {
    Threshold.parse(new String(text, UTF_8));
  }

  public static void readReplay(byte[] log) {
    Timestamps.read(Input.posted("times", log), Node.objectAt("plan", 0), LoadListener.SILENT);
  }
}
