package dev.setlist.scenario.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A web server's log in the common or combined format. Icecast adds the seconds connected, and
 * writes each line when the listener disconnects.
 */
public final class AccessLogFormat extends AbstractExtension implements FileFormat {
  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern LINE =
      Pattern.compile(
          "(?:\\S+:\\d+ )?(?<ip>[^\\s,]+)(?:, [^\\s,]+)*+ \\S+ (?<login>[^\\[]+) "
              + "\\[(?<time>\\d\\d?/\\w{3}/\\d{4}:\\d\\d:\\d\\d:\\d\\d [-+]\\d{4})\\] "
              + "\"(?<request>.*?)\" (?<status>\\d{3}) \\S+(?: "
              + QUOTED
              + " "
              + QUOTED
              + " (?<seconds>\\d{1,9})| .*)?");
  private static final Pattern SUPPORT_FILE =
      Pattern.compile("(?i).*\\.(css|js|map|ico|woff2?|ttf|xsl)|/robots\\.txt|/admin/.*");

  /** What Icecast serves at once beside its streams: its page, its pictures and playlist files. */
  private static final Pattern STATION_PAGE =
      Pattern.compile("(?i)/|.*\\.(png|jpe?g|gif|svg|m3u|xspf|pls|vclt)");

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("d/MMM/yyyy:HH:mm:ss Z")
          .toFormatter(Locale.ENGLISH);
  private static final int LINES_TO_LOOK_AT = 5;

  public AccessLogFormat() {
    super(
        "access-log",
        "a web or Icecast access log: the address is the user, and the path the item",
        "198.51.100.7 - - [05/Jan/2026:09:00:00 +0100] \"GET /jazz HTTP/1.1\" 200 512\n");
  }

  @Override
  public List<String> endings() {
    return List.of("log");
  }

  /** Other files end in .log too, so the content decides. */
  @Override
  public boolean accepts(Input input) {
    return input
        .headText()
        .lines()
        .filter(line -> !line.isBlank())
        .limit(LINES_TO_LOOK_AT)
        .anyMatch(line -> line.contains("] \"") && LINE.matcher(line.trim()).matches());
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    sink.header(List.of("ip", "path", "time", "end", "path and query", "credentials"));
    boolean hasQueries = false;
    try (Reader text = StreamedText.open(new TextFile(input, UTF_8, false), listener)) {
      Lines lines = new Lines(input.name(), text);
      for (String line = lines.next(); line != null; line = lines.next()) {
        Row row =
            line.trim().isEmpty() || line.startsWith("#")
                ? null
                : parse(input, lines.number(), line, sink);
        hasQueries |= row != null && !row.cell(1).equals(row.cell(4));
        if (row != null && !sink.row(row)) {
          return;
        }
      }
    }
    if (hasQueries && !options.has("item")) {
      String remedy = "to keep it, use " + Flags.set(options.get("item"), 5);
      listener.note(input.name() + ": the part of a path after \"?\" was ignored; " + remedy);
    }
  }

  /** The request as a row, or null if it is left out. */
  private static @Nullable Row parse(Input input, long number, String line, RowSink sink) {
    String file = input.name();
    Matcher fields = LINE.matcher(line.trim());
    if (!fields.matches()) {
      throw Lines.error(
          file, number, "this is not a line of an access log; is the file truncated?");
    }
    String[] request = fields.group("request").split(" ", -1);
    String target = request.length < 2 ? "" : request[1];
    String path = target.split("\\?", 2)[0];
    String status = fields.group("status");
    String seconds = fields.group("seconds");
    boolean isBrief = seconds != null && Long.parseLong(seconds) < 30 && !input.predatesLayouts();
    if (!status.startsWith("2") && !status.equals("304")) {
      sink.leaveOut("failed or redirected");
    } else if (!request[0].equals("GET")) {
      sink.leaveOut("not GET requests");
    } else if (SUPPORT_FILE.matcher(path).matches()) {
      sink.leaveOut("for styles, scripts and status pages");
    } else if (isBrief && STATION_PAGE.matcher(path).matches()) {
      sink.leaveOut("for the server's page, pictures and playlist files");
    } else if (StreamedText.isDamaged(target)) {
      sink.leaveOut("with bytes that are not text");
    } else {
      OffsetDateTime logged = time(file + ":" + number, fields.group("time"));

      OffsetDateTime start =
          seconds == null ? logged : logged.minusSeconds(Long.parseLong(seconds));
      String login = fields.group("login");
      return new Row(
          number,
          List.of(
              fields.group("ip"),
              path,
              start.toString(),
              seconds == null ? "" : logged.toString(),
              target,
              login.equals("-") ? "" : login));
    }
    return null;
  }

  static OffsetDateTime time(String place, String text) {
    try {
      return OffsetDateTime.parse(text, TIME);
    } catch (DateTimeException invalid) {
      throw new BadInputException(place + ": " + Spelling.quote(text) + " is not a time", invalid);
    }
  }
}
