package dev.setlist.scenario.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.Knowledge;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.track.M3uReader;
import dev.setlist.scenario.track.Track;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes picks as an extended M3U in UTF-8. The format has no way to say silence. */
public final class M3uOutput {
  private static final Pattern LINE_BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");

  private final Writer out;
  private final @Nullable StepClock clock;
  private long freeFrom;
  private long silentSteps;

  /** Writes the header, which says so if the schedule is a replay of one audience. */
  public M3uOutput(OutputStream stream, Scenario scenario) {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    clock = scenario.clock().orElse(null);
    line("#EXTM3U");
    line("#PLAYLIST:" + oneLine(scenario.name()));
    Knowledge.replayWarning(scenario).ifPresent(this::comment);
  }

  /** Call it for every step, in order. */
  public void write(Pick pick) {
    Item item = pick.item();
    if (item == null) {
      silentSteps += pick.step() < freeFrom ? 0 : 1;
      return;
    }
    freeFrom = pick.step() + item.duration();
    String path = oneLine(Track.of(item).file());
    // A line that is empty or starts with # would not count as an entry.
    path = path.isEmpty() || path.startsWith("#") ? "./" + path : path;
    if (!path.equals(item.id())) {
      line(M3uReader.ID_DIRECTIVE + ":" + URLEncoder.encode(item.id(), UTF_8));
    }
    line("#EXTINF:" + seconds(item) + "," + oneLine(item.label()));
    line(path);
  }

  /** Writes a line that players ignore. */
  public void comment(String text) {
    line("# " + oneLine(text));
  }

  /** The steps so far at which nothing played. */
  public long silentSteps() {
    return silentSteps;
  }

  public void flush() throws IOException {
    out.flush();
  }

  private String seconds(Item item) {
    return clock == null
        ? "-1"
        : BigDecimal.valueOf(clock.seconds(item.duration())).stripTrailingZeros().toPlainString();
  }

  private static String oneLine(String text) {
    return Lines.trim(LINE_BREAKS.matcher(text).replaceAll(" "));
  }

  private void line(String text) {
    try {
      out.append(text).append('\n');
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
