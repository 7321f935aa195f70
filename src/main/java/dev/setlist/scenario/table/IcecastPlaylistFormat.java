package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Icecast's playlist.log: a line for each new title of each mount. One mount is read. */
public final class IcecastPlaylistFormat extends AbstractExtension implements FileFormat {
  private static final Pattern LINE =
      Pattern.compile(
          "(?s)(\\d\\d?/\\w{3}/\\d{4}(?::\\d\\d){3} [-+]\\d{4})\\|(/[^|]*+)\\|(\\d++)\\|(.*)");

  public IcecastPlaylistFormat() {
    super(
        "icecast-playlist",
        "Icecast's playlist.log, as a playlist or a catalog",
        /* example= */ "",
        Field.optional(
            "mount",
            Schema.TEXT,
            "The stream to read from Icecast's playlist.log. Default: the first."));
  }

  @Override
  public List<String> endings() {
    return List.of("log");
  }

  @Override
  public boolean accepts(Input input) {
    return !input.predatesLayouts() && LINE.matcher(input.headText().stripLeading()).lookingAt();
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    sink.header(List.of("time", "mount", "listeners", "artist", "title"));
    String mount = options.get("mount").textOr("");
    // Sources send their titles in any encoding, and Icecast logs them as they come.
    try (Reader text = StreamedText.open(TextFile.evenIfDamaged(input), listener)) {
      Lines lines = new Lines(input.name(), text);
      for (String line = lines.peekPastBlanks(); line != null; line = lines.peekPastBlanks()) {
        lines.next();
        Matcher fields = LINE.matcher(Lines.trim(line));
        if (!fields.matches()) {
          throw Lines.error(input.name(), lines.number(), "expected time|mount|listeners|title");
        }
        mount = mount.isEmpty() ? fields.group(2) : mount;
        if (!fields.group(2).equals(mount)) {
          sink.leaveOut("of other mounts than " + mount);
        } else if (StreamedText.isDamaged(line)) {
          sink.leaveOut("with bytes that are not text");
        } else if (!sink.row(row(input.name(), lines.number(), fields))) {
          return;
        }
      }
    }
  }

  private static Row row(String file, long line, Matcher fields) {
    String time = AccessLogFormat.time(file + ":" + line, fields.group(1)).toString();
    String[] names = fields.group(4).split("(?:^| )-(?: |$)", 2);
    String artist = names.length > 1 ? Lines.trim(names[0]) : "";
    String title = Lines.trim(names[names.length - 1]);
    return new Row(line, List.of(time, fields.group(2), fields.group(3), artist, title));
  }
}
