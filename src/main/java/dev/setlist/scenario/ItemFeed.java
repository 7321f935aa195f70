package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Constraint;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.parquet.ParquetRows;
import dev.setlist.scenario.table.ItemRows;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.JsonLines;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import dev.setlist.utility.Diverse;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Items that come after a scenario's own, from a file or a pipe: one JSON item a line, CSV or
 * Parquet. They are parsed as they are asked for, and nothing of them is remembered.
 */
public final class ItemFeed {
  private static final int SKIPS_REPORTED = 5;

  /** Ctrl-C ends a pipe's producer too, in mid-line. This gives the signal time to arrive first. */
  private static final long TRUNCATION_GRACE_MILLIS = 300;

  private interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final Opener opener;

  /** Null for a pipe. */
  private final @Nullable Path file;

  private final AtomicBoolean opened = new AtomicBoolean();
  private final boolean skipBadLines;
  private final LoadListener listener;
  private final AtomicLong skipped = new AtomicLong();
  private @Nullable List<Item> kept;

  private ItemFeed(
      String name,
      Opener opener,
      @Nullable Path file,
      boolean skipBadLines,
      LoadListener listener) {
    this.name = name;
    this.opener = opener;
    this.file = file;
    this.skipBadLines = skipBadLines;
    this.listener = listener;
  }

  public static ItemFeed of(
      String name, InputStream pipe, boolean skipBadLines, LoadListener listener) {
    return new ItemFeed(name, () -> pipe, /* file= */ null, skipBadLines, listener);
  }

  public static ItemFeed of(Path file, boolean skipBadLines, LoadListener listener) {
    String name = file.toString();
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInputException(name + ": no such file");
    }
    Opener opener = () -> new FileInputStream(file.toFile());
    return new ItemFeed(
        name, opener, Files.isRegularFile(file) ? file : null, skipBadLines, listener);
  }

  /** JSON is Unicode by definition; a spreadsheet's file may not be. */
  private Charset charset() {
    if (file == null || !Formats.isTable(name)) {
      return UTF_8;
    }
    TextFile text = TextFile.evenIfDamaged(Input.of(file));
    text.doubt("save it as UTF-8").ifPresent(listener::note);
    return text.charset();
  }

  /** Call it before the run: the list then gets every item that is read. */
  public List<Item> keepItems() {
    kept = Collections.synchronizedList(new ArrayList<>());
    return kept;
  }

  /** How many bad lines have been skipped. */
  public long skipped() {
    return skipped.get();
  }

  /** Internal: the items, read so as to fit the scenario's vectors and quotas. */
  public Iterable<Item> items(Scenario scenario) {
    int vectorLength = Diverse.vectorLength(scenario);
    List<String> headings = Constraint.headings(scenario.constraints());
    return () ->
        new Cursor(ExplicitReader.forStream(vectorLength), headings, scenario.pool().isPresent());
  }

  private final class Cursor implements ItemStream {
    private final ExplicitReader reader;
    private final List<String> headings;
    private final Closeable source;
    private final Lines lines;
    private final JsonLines json = new JsonLines(name);
    private @Nullable ItemRows table;
    private final boolean timed;
    private long lastFrom;
    private boolean formatIsKnown;
    private long items;
    private @Nullable Item next;

    Cursor(ExplicitReader reader, List<String> headings, boolean timed) {
      this.timed = timed;
      this.headings = headings;
      this.reader = reader;
      if (file == null && opened.getAndSet(true)) {
        throw new BadInputException(
            name + ": a pipe can be read only once; save the items to a file");
      }
      try {
        InputStream bytes = StreamedText.unpack(name, opener.open());
        if (StreamedText.isParquet(bytes)) {
          source = openParquet(bytes);
          lines = new Lines(name, Reader.nullReader());
        } else {
          BufferedReader text = StreamedText.decode(name, bytes, charset());
          source = text;
          lines = new Lines(name, text);
        }
      } catch (IOException failure) {
        throw Input.unreadable(name, failure);
      }
    }

    /** Parquet describes itself at its end, so a pipe is read whole first. */
    private ParquetRows openParquet(InputStream bytes) throws IOException {
      try (bytes) {
        Input input = file == null ? Input.of(name, bytes) : Input.of(file);
        return ParquetRows.open(input, LoadListener.SILENT.withNotesTo(listener::note));
      }
    }

    @Override
    public boolean hasNext() {
      try {
        if (!formatIsKnown) {
          detectFormat();
        }
        boolean more = true;
        while (next == null && more) {
          more = table == null ? readLine() : readRow(table);
        }
        if (!more && items == 0 && skipped() > 0) {
          throw new BadInputException(name + ": every line is bad");
        }
        return more;
      } catch (IOException | BadInputException failure) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TRUNCATION_GRACE_MILLIS));
        throw failure instanceof IOException io
            ? Input.unreadable(name, io)
            : (BadInputException) failure;
      }
    }

    private void detectFormat() throws IOException {
      formatIsKnown = true;
      if (source instanceof ParquetRows parquet) {
        readFrom(ItemRows.of(name, parquet, headings, timed));
        return;
      }
      String first = lines.peekPastBlanks();
      if (first != null && first.strip().matches("\\[\\s*(\\{.*)?")) {
        // Skipping bad lines would leave only the array's last item.
        throw Lines.error(
            name,
            lines.number() + 1,
            "it is a JSON array; give one item a line, as jq -c '.[]' writes them");
      }
      if (first != null && !Formats.isItemTable(name, first) && !first.strip().matches("[{\"].*")) {
        // This is a table's title if a header follows, and otherwise a line of JSON.
        lines.next();
        long number = lines.number();
        String second = lines.peekPastBlanks();
        if (second == null || !Formats.isItemTable(name, second)) {
          readLine(first, number);
          return;
        }
        first = second;
      }
      if (first != null && Formats.isItemTable(name, first)) {
        readFrom(ItemRows.open(name, lines, headings, timed));
      }
    }

    private void readFrom(ItemRows rows) {
      listener.note(name + ": " + rows.describe());
      table = rows;
    }

    private boolean readLine() throws IOException {
      String line;
      try {
        line = lines.next();
      } catch (BadInputException tooLong) {
        return skip(tooLong);
      }
      if (line != null && !line.isBlank()) {
        readLine(line, lines.number());
      }
      return line != null;
    }

    private void readLine(String line, long number) {
      try {
        next = read(json.read(number, line));
      } catch (BadInputException bad) {
        skip(bad);
      }
    }

    /** A broken quote is never skipped: there is no telling where the next row starts. */
    private boolean readRow(ItemRows rows) throws IOException {
      Row row = rows.next();
      try {
        next = row == null ? null : read(rows.item(row));
        return row != null;
      } catch (BadInputException bad) {
        return skip(bad);
      }
    }

    private Item read(Node node) {
      if (!timed) {
        return reader.untimedItem(node);
      }
      Item item = reader.item(node);
      lastFrom = node.locate(() -> item.requireNotBefore(lastFrom)).from();
      return item;
    }

    private boolean skip(BadInputException bad) {
      if (!skipBadLines) {
        throw bad;
      }
      if (skipped.incrementAndGet() <= SKIPS_REPORTED) {
        listener.note("skipped " + bad.getMessage());
      }
      return true;
    }

    @Override
    public Item next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Item item = requireNonNull(next);
      next = null;
      items++;
      if (kept != null) {
        Limits.check("with --bound, the number of streamed items", items, 0, Limits.CATALOG_ITEMS);
        kept.add(item);
      }
      return item;
    }

    @Override
    public boolean isReady() {
      return next != null || source instanceof ParquetRows || lines.hasLineAtHand();
    }

    @Override
    public void close() {
      try {
        source.close();
      } catch (IOException failure) {
        throw Input.unreadable(name, failure);
      }
    }
  }
}
