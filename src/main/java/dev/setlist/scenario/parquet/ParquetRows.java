package dev.setlist.scenario.parquet;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, numbered from 1. A data frame's index comes first, as in CSV. */
public final class ParquetRows implements Closeable {
  private static final int ROWS_BETWEEN_REPORTS = 4096;

  private final Input input;
  private final LoadListener listener;
  private final SeekableByteChannel channel;
  private final ParquetFile file;
  private final Codecs codecs = new Codecs();
  private final ParquetSchema schema;
  private final List<ParquetColumn> columns;
  private final PandasIndex.@Nullable Range range;
  private final Iterator<RowGroup> groups;
  private final List<ChunkReader> chunks = new ArrayList<>();
  private long leftInGroup;
  private long rows;
  private long chars;

  /** The column that is being read, for messages. */
  private int column;

  private ParquetRows(Input input, LoadListener listener, SeekableByteChannel channel)
      throws IOException {
    this.input = input;
    this.listener = listener;
    this.channel = channel;
    file = new ParquetFile(input, channel);
    FileMetaData footer = file.footer();
    PandasIndex index;
    try {
      schema =
          new ParquetSchema(file, footer.schema, ArrowSchema.times(entry(footer, "ARROW:schema")));
      index = PandasIndex.of(entry(footer, "pandas"), footer.num_rows);
    } catch (BadInputException explained) {
      throw explained;
    } catch (IOException | RuntimeException broken) {
      throw file.damaged("its schema cannot be decoded");
    }
    columns =
        schema.columns().stream()
            .sorted(Comparator.comparing(each -> !index.columns().contains(each.name())))
            .toList();
    range = index.range();
    groups = footer.row_groups.iterator();
    checkGroups(footer);
  }

  public static ParquetRows open(Input input, LoadListener listener) throws IOException {
    SeekableByteChannel channel = input.openSeekable();
    try {
      ParquetRows rows = new ParquetRows(input, listener, channel);
      List<String> nested = rows.schema.leftOut();
      if (!nested.isEmpty()) {
        listener.note(input.name() + ": " + leftOut(nested));
      }
      return rows;
    } catch (IOException | RuntimeException failure) {
      channel.close();
      if (failure instanceof UncheckedIOException unreadable) {
        throw unreadable.getCause();
      }
      throw failure;
    }
  }

  private static String leftOut(List<String> names) {
    return "maps, and lists of lists or structs, are not read: "
        + String.join(", ", names.stream().limit(3).map(Spelling::quote).toList())
        + (names.size() > 3 ? " and " + (names.size() - 3) + " more" : "");
  }

  private static String entry(FileMetaData footer, String key) {
    return !footer.isSetKey_value_metadata()
        ? ""
        : footer.key_value_metadata.stream()
            .filter(entry -> entry.key.equals(key) && entry.isSetValue())
            .map(entry -> entry.value)
            .findFirst()
            .orElse("");
  }

  private void checkGroups(FileMetaData footer) {
    if (columns.isEmpty()) {
      throw input.error(
          schema.leftOut().isEmpty() ? "the table has no columns" : leftOut(schema.leftOut()));
    }
    double stated = 0;
    for (RowGroup group : footer.row_groups) {
      if (group.num_rows < 0
          || group.columns.size() != schema.chunks()
          || !group.columns.stream().allMatch(ColumnChunk::isSetMeta_data)) {
        throw file.damaged("a row group does not fit the schema");
      }
      if (group.columns.stream()
          .anyMatch(each -> each.isSetFile_path() && !each.file_path.isEmpty())) {
        throw input.error("it only lists other Parquet files; name one of those");
      }
      stated += (double) group.num_rows;
    }
    if (stated != (double) footer.num_rows) {
      throw file.damaged("its row groups do not add up to its rows");
    }
    // A few bytes can stand for any number of equal cells, and each takes at least a separator.
    input.requireUnpacksTo((long) (stated * columns.size()));
  }

  public List<String> header() {
    List<String> names = new ArrayList<>();
    if (range != null) {
      names.add(range.name());
    }
    columns.forEach(each -> names.add(PandasIndex.heading(each.name())));
    return names.stream().map(Lines::trim).toList();
  }

  /** The next row, or null at the end. */
  public @Nullable Row next() throws IOException {
    if (rows % ROWS_BETWEEN_REPORTS == 0) {
      listener.progress(input.name(), file.bytesRead(), file.size());
    }
    try {
      return hasRow() ? readRow() : null;
    } catch (BadInputException explained) {
      throw explained;
    } catch (UncheckedIOException unreadable) {
      throw unreadable.getCause();
    } catch (IOException | RuntimeException broken) {
      // The library throws many kinds of exception, whose messages name its own classes.
      String cause = broken instanceof Damage ? broken.getMessage() : "a page cannot be decoded";
      String name = Spelling.quote(columns.get(column).name());
      throw file.damaged("in the column " + name + " at row " + (rows + 1) + ", " + cause);
    }
  }

  private boolean hasRow() {
    while (leftInGroup == 0) {
      for (column = 0; column < chunks.size(); column++) {
        chunks.get(column).finish();
      }
      column = 0;
      chunks.clear();
      if (!groups.hasNext()) {
        return false;
      }
      RowGroup group = groups.next();
      leftInGroup = group.num_rows;
      for (ParquetColumn each : columns) {
        chunks.add(new ChunkReader(file, codecs, each, group.columns.get(each.chunk()).meta_data));
      }
    }
    return true;
  }

  private Row readRow() throws IOException {
    List<String> cells = new ArrayList<>(columns.size() + 1);
    if (range != null) {
      cells.add(Long.toString(range.start() + rows * range.step()));
    }
    int length = 0;
    for (column = 0; column < chunks.size(); column++) {
      String cell = chunks.get(column).nextCell();
      cells.add(cell);
      length += cell.length();
      if (length > ChunkReader.MAX_ROW_CHARS) {
        throw Lines.error(input.name(), rows + 1, "a row may have 1,048,576 characters")
            .asTooLarge();
      }
    }
    chars += length + cells.size();
    input.requireUnpacksTo(chars);
    leftInGroup--;
    return new Row(++rows, cells);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
