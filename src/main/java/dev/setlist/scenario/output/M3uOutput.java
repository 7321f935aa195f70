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
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes picks as an extended M3U in UTF-8. The format has no way to say silence. */
public final class M3uOutput {
  private static final Pattern LINE_BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");

  private final Writer out;
  private final @Nullable StepClock clock;
  private final UnaryOperator<String> paths;
  private final PlayerTiming timing;

  /** Writes the header, which says so if the schedule is a replay of one audience. */
  public M3uOutput(OutputStream stream, Scenario scenario) {
    this(stream, scenario, UnaryOperator.identity());
  }

  /**
   * @param paths turns an item's path into the one to write; see {@link TrackPaths}
   */
  public M3uOutput(OutputStream stream, Scenario scenario, UnaryOperator<String> paths) {
    this.paths = paths;
    timing = new PlayerTiming(scenario);
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    clock = scenario.clock().orElse(null);
    line("#EXTM3U");
    line("#PLAYLIST:" + oneLine(scenario.name()));
    if (clock != null && clock.start().isPresent()) {
      line(M3uReader.START_DIRECTIVE + ":" + clock.timeOf(0));
    }
    Knowledge.replayWarning(scenario).ifPresent(this::comment);
  }

  /** Call it for every step, in order. */
  public void write(Pick pick) {
    Item item = pick.item();
    timing.add(pick);
    if (item == null) {
      return;
    }
    String path = oneLine(paths.apply(Track.of(item).file()));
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

  /** How a player will stray from the schedule, each in words that follow the file's name. */
  public List<String> warnings() {
    return timing.warnings();
  }

  /** Ends the file. With a clock, its last lines are the warnings. */
  public void flush() throws IOException {
    if (clock != null) {
      warnings().forEach(warning -> comment("WARNING: this file " + warning + "."));
    }
    out.flush();
  }

  private String seconds(Item item) {
    return clock == null
        ? "-1"
        : BigDecimal.valueOf(item.seconds() > 0 ? item.seconds() : clock.seconds(item.duration()))
            .stripTrailingZeros()
            .toPlainString();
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
