package dev.setlist.scenario.audience;

import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Schema;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The intents in a SogouQ click log: each user who issued a chosen query is a demand that likes the
 * pages clicked. Only the chosen queries' rows are held.
 */
public final class ClicksAudience extends AbstractExtension implements AudienceSource {

  /**
   * Time, user, the query in brackets, rank, click order and address. A query may hold tabs, and
   * one that was cut in mid-character swallows its closing bracket.
   */
  private static final Pattern CLICK =
      Pattern.compile(
          "[^\t]*+\t *+(\\S++) *+\t *+\\[(.*?)(?:]|(?<! )) *+\t *+\\d++\\s++\\d++ *+\t([^"
              + "\t]++)\\s*+",
          Pattern.DOTALL);

  private static final class Clicks {
    private final Map<String, Set<String>> clicked = new LinkedHashMap<>();
    private long rows;
    private long unreadable;
    private long taken;

    /** Returns false if the line is not a click. */
    boolean add(String line, Predicate<String> chosen) {
      rows++;
      if (StreamedText.isDamaged(line)) {
        unreadable++;
        return true;
      }
      Matcher click = CLICK.matcher(line);
      if (!click.matches()) {
        return false;
      }
      if (chosen.test(click.group(2))) {
        taken++;
        clicked
            .computeIfAbsent(click.group(1), user -> new LinkedHashSet<>())
            .add(click.group(3).strip());
      }
      return true;
    }
  }

  public ClicksAudience() {
    super(
        "clicks",
        "users of a SogouQ click log, who like the pages that they clicked",
        "{type: clicks, file: clicks.txt, containing: jazz}");
  }

  @Override
  public Map<String, String> exampleFiles() {
    return Map.of(
        "clicks.txt",
        "00:00:01\t1\t[jazz]\t1 1\ta.example\n00:00:02\t2\t[free jazz]\t2 1\tb.example\n");
  }

  @Override
  public List<Field> fields() {
    return DataFiles.fields(
        /* required= */ true,
        Field.optional("queries", Schema.listOf(Schema.ID), "The queries to take."),
        Field.optional("containing", Schema.ID, "Takes every query that contains this text."),
        Table.ENCODING);
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    Predicate<String> chosen = chosen(audience);
    Input input = context.files().find(audience);
    TextFile file =
        audience.has("encoding")
            ? Table.decode(input, audience.get("encoding"))
            : TextFile.evenIfDamaged(input);
    // These logs come in GBK or UTF-8, so there is nothing to guess.
    TextFile log =
        file.guessed() ? new TextFile(file.input(), Charset.forName("GB18030"), false) : file;
    Clicks clicks = new Clicks();
    try (Reader text = StreamedText.open(log, context.listener())) {
      Lines lines = new Lines(log.name(), text);
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!line.isBlank() && !clicks.add(line, chosen)) {
          throw Lines.error(
              log.name(),
              lines.number(),
              "expected time, user, [query], rank and order, and address, with tabs"
                  + " between; is the file truncated?");
        }
      }
    } catch (IOException failure) {
      throw Input.unreadable(log.name(), failure);
    }
    context.note(
        Phrases.format(
            "%s: read as %s; %,d rows, %,d left out (%,d for other queries, %,d with bytes that"
                + " are not text)",
            log.name(),
            log.charset(),
            clicks.rows,
            clicks.rows - clicks.taken,
            clicks.rows - clicks.taken - clicks.unreadable,
            clicks.unreadable));
    return Population.liking(clicks.clicked);
  }

  private static Predicate<String> chosen(Node audience) {
    if (audience.has("queries") == audience.has("containing")) {
      throw audience.error(
          "give either queries, a list, or containing, a word that the queries hold");
    }
    if (audience.has("queries")) {
      return Set.copyOf(audience.get("queries").texts())::contains;
    }
    String word = audience.get("containing").text();
    return query -> query.contains(word);
  }
}
