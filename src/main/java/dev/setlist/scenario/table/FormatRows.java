package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows that a {@link FileFormat} other than delimited text supplies. */
final class FormatRows implements RowSource {
  private final FileFormat format;
  private final Input input;
  private final Node options;
  private final Sample sample;
  private final int width;
  private final Set<String> notes = new LinkedHashSet<>();

  FormatRows(FileFormat format, Input input, Node options) {
    this.format = format;
    this.input = input;
    this.options = options;
    if (options.has("separator")
        && format.fields().stream().noneMatch(field -> field.name().equals("separator"))) {
      throw options.get("separator").error("is not for " + format.name() + " files");
    }
    List<Row> rows = new ArrayList<>();
    Sink sink =
        pass(
            LoadListener.SILENT,
            reason -> {},
            row -> {
              if (!row.isBlank()) {
                rows.add(row);
              }
              return rows.size() < Sample.MAX_ROWS;
            });
    if (sink.header != null && options.has("header")) {
      throw options
          .get("header")
          .error("is not for " + format.name() + " files, which name their own columns");
    }
    // A sheet does not store the empty cells at the end of a row.
    width =
        sink.header != null ? 0 : rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    sample = Sample.ofCells(sink.header, rows.stream().map(this::padded).toList());
    if (rows.isEmpty()) {
      throw input.error("there are no rows in it, reading it as " + format.name());
    }
    boolean oneColumn = sink.header == null && rows.stream().noneMatch(Row::hasSeveralValues);
    if ((oneColumn && !input.predatesLayouts()) || sample.agreeing() == 0) {
      throw input.error("found no row of two or more columns, reading it as " + format.name());
    }
  }

  @Override
  public String format() {
    return format.name();
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public String describe() {
    return "format " + format.name();
  }

  @Override
  public List<String> doubts() {
    return List.copyOf(notes);
  }

  @Override
  public void read(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader) {
    pass(listener, leftOut, row -> reader.test(padded(row)));
  }

  private Row padded(Row row) {
    return row.cells().size() >= width
        ? row
        : new Row(row.line(), IntStream.range(0, width).mapToObj(row::cell).toList());
  }

  /** The format's notes are kept for the report, because the file is read more than once. */
  private Sink pass(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader) {

    Sink sink = new Sink(leftOut, reader);
    Formats.readRows(format, input, options, listener.withNotesTo(notes::add), sink);
    if (sink.failure != null) {
      throw sink.failure;
    }
    return sink;
  }

  /** Holds the reader's exception back, so that the format cannot catch it or be blamed for it. */
  private static final class Sink implements RowSink {
    private final Consumer<String> leftOut;
    private final Predicate<Row> reader;
    private @Nullable List<String> header;
    private @Nullable RuntimeException failure;
    private boolean started;
    private boolean stopped;

    Sink(Consumer<String> leftOut, Predicate<Row> reader) {
      this.leftOut = leftOut;
      this.reader = reader;
    }

    @Override
    public void leaveOut(String reason) {
      leftOut.accept(Objects.requireNonNull(reason));
    }

    @Override
    public void header(List<String> names) {
      if (started) {
        throw new IllegalStateException("the header must come once, before the rows");
      }
      started = true;
      header = List.copyOf(names);
    }

    @Override
    public boolean row(Row row) {
      started = true;
      // The format may reuse its list, and a null cell is the format's fault.
      Row copy = new Row(row.line(), List.copyOf(row.cells()));
      try {
        stopped = stopped || !reader.test(copy);
      } catch (RuntimeException thrown) {
        failure = thrown;
        stopped = true;
      }
      return !stopped;
    }
  }
}
