package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The rows of delimited text. Its sample also settles the encoding and the separator. */
final class DelimitedRows implements RowSource {
  private final TextFile file;
  private final Sample sample;
  private boolean bareQuotes;
  private final List<String> doubts = new ArrayList<>();

  DelimitedRows(Input input, Node options) {
    Formats.refuseOtherText(input, "a table");
    file = Table.decode(input, options.get("encoding"));
    Node separator = options.get("separator");
    List<Sample> samples = samples(file, separator, options.get("escape"));
    sample = samples.get(0);
    file.doubt("set " + options.get("encoding").path()).ifPresent(doubts::add);
    if (samples.size() > 1 && samples.get(1).width() >= sample.width()) {
      String other = "the separator may be " + samples.get(1).dialect().name() + " instead";
      doubts.add(file.name() + ": " + other + "; if so, set " + separator.path());
    }
  }

  private static List<Sample> samples(TextFile file, Node separator, Node escape) {
    if (!separator.isNull() && !separator.text().matches("[^\"\\r\\n]{1,8}")) {
      throw separator.error("must be tab, comma, semicolon, space or up to 8 characters");
    }
    String head = Sample.head(file);

    boolean current = !file.input().isFirstRelease();
    boolean backslash =
        file.input()
            .decideWhether(
                "backslash",
                () ->
                    escape.or(
                        current && Dialect.escapesWithBackslash(head),
                        node ->
                            node.choice("escape", List.of("backslash", "double"))
                                .equals("backslash")));
    Optional<String> known =
        separator.isNull() ? file.input().decided("separator") : Optional.of(separator.text());
    List<Sample> samples =
        known
            .map(name -> List.of(Sample.of(head, Dialect.named(name), backslash)))
            .orElseGet(() -> Sample.detect(head, backslash, current));
    Sample sample = samples.get(0);
    boolean oneColumn = sample.rows().stream().noneMatch(Row::hasSeveralValues);
    if (sample.agreeing() == 0 || (oneColumn && !file.input().predatesLayouts())) {
      String noRows =
          "found no row of two or more columns; if it is a table, set " + separator.path();
      throw file.input().error(head.isBlank() ? "there is nothing in it" : noRows);
    }
    if (current && known.isEmpty() && NameList.matches(head.lines())) {
      String remedy = "if spaces separate its columns, set " + separator.path() + " to space";
      throw file.input().error("each line looks like one name, as in a playlist; " + remedy);
    }
    file.input().decide("separator", sample.dialect()::separator);
    return samples;
  }

  /** From now on, a quote inside quotes need not be escaped. */
  void allowBareQuotes() {
    bareQuotes = sample.dialect().equals(Dialect.COMMA);
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public String describe() {
    return "separator "
        + sample.dialect().name()
        + (sample.backslash() ? ", quotes escaped by backslash" : "");
  }

  @Override
  public List<String> doubts() {
    return doubts;
  }

  @Override
  public void read(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader) {
    try (Reader text = file.open(listener)) {
      Lines lines = new Lines(file.name(), text);
      Dialect.Rows rows =
          bareQuotes
              ? Dialect.COMMA.csvRows(file.name(), lines, Dialect::doubleBareQuotes)
              : sample.dialect().rows(file.name(), lines, sample.backslash());
      Row row = rows.next();
      while (row != null && reader.test(row)) {
        row = rows.next();
      }
    } catch (IOException failure) {
      throw Input.unreadable(file.name(), failure);
    }
  }
}
