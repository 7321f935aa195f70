package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Xml;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Kinds of file that are easily mistaken for a table of users and items. */
public enum FileKind {
  PLAYLIST("a playlist, which lists items and no users. It can be a catalog, but not an audience"),
  RANKING("a TREC run, which holds rankings and not an audience"),
  JUDGEMENTS("TREC diversity judgements; read it with an audience of type judgements"),
  VECTORS("a file of word vectors; read it with an audience of type progressive"),
  CLICKS("a SogouQ click log; read it with an audience of type clicks");

  private static final int LINES_TO_LOOK_AT = 50;
  private static final int MIN_VECTOR_LENGTH = 5;
  private static final Pattern RUN_LINE =
      Pattern.compile("\\S+\\s+Q0\\s+\\S+\\s+\\d+\\s+[-+\\d.eE]+\\s+\\S+");
  private static final Pattern JUDGEMENT_LINE =
      Pattern.compile("\\d+\\s+\\d\\d?\\s+\\d*+[^\\d\\s]\\S*+\\s+-?\\d");
  private static final Pattern CLICK_LINE =
      Pattern.compile("[\\d:]+\\t\\S+\\t\\[.*\\]\\t\\d+[ \\t]\\d+\\t.*");

  private final String description;

  FileKind(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  /** The file's kind, or empty if it is none of these. */
  public static Optional<FileKind> of(Input input) {
    List<String> all =
        input
            .headText()
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .limit(LINES_TO_LOOK_AT + 1L)
            .toList();
    if (input.ending().matches("m3u8?|pls|xspf")
        || Xml.rootOf(input).equals("playlist")
        || (!all.isEmpty()
            && all.get(0).matches("(?i)#EXT(M3U|INF).*|\\[playlist\\]|annotate:.*"))) {
      return Optional.of(PLAYLIST);
    }
    // The last line may be cut short.
    List<String> lines = all.size() > 5 ? all.subList(0, all.size() - 1) : all;
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    if (lines.stream().allMatch(RUN_LINE.asMatchPredicate())) {
      return Optional.of(RANKING);
    }
    if (lines.stream().allMatch(CLICK_LINE.asMatchPredicate())) {
      return Optional.of(CLICKS);
    }
    if (lines.stream().allMatch(JUDGEMENT_LINE.asMatchPredicate()) && hasSubtopics(lines)) {
      return Optional.of(JUDGEMENTS);
    }
    return lines.size() > 1
            && lines.stream().skip(1).allMatch(FileKind::isVector)
            && (isVector(lines.get(0)) || lines.get(0).matches("\\d+ \\d+"))
        ? Optional.of(VECTORS)
        : Optional.empty();
  }

  /** In a table of user, item, name and count, each item has one name. */
  private static boolean hasSubtopics(List<String> lines) {
    List<Row> rows =
        lines.stream().map(line -> new Row(0, List.of(line.split("\\s+", -1)))).toList();
    Column subtopic = new Column(1, Heading.NONE, rows);
    return subtopic.max() > 0 && !subtopic.determines(new Column(2, Heading.NONE, rows));
  }

  private static boolean isVector(String line) {
    List<String> cells = List.of(line.split(" +", -1));
    return cells.size() > MIN_VECTOR_LENGTH
        && line.contains(".")
        && line.contains(" -")
        && cells.stream().skip(cells.size() - MIN_VECTOR_LENGTH).allMatch(Decimals::looksNumeric);
  }
}
