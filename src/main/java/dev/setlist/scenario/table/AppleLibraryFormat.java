package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Xml;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The XML that Apple Music and iTunes export: a library, or one playlist with its tracks. */
public final class AppleLibraryFormat extends AbstractExtension implements FileFormat {
  private static final List<String> KEYS =
      List.of(
          "Track ID,Name,Artist,Album Artist,Composer,Album,Genre,Year,Total Time,Play Count,Location"
              .split(",", -1));
  private static final int BYTES_PER_CELL = 48;

  public AppleLibraryFormat() {
    super(
        "apple-library",
        "the XML library of Apple Music or iTunes, as a catalog",
        /* example= */ "");
  }

  @Override
  public List<String> endings() {
    return List.of("xml");
  }

  @Override
  public boolean accepts(Input input) {
    return !input.predatesLayouts() && Xml.rootOf(input).equals("plist");
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink) {
    Library library = input.parsedOnce(Library.class, () -> new Library(input, options, listener));
    sink.header(KEYS);
    Collection<String> ids = library.playlists == 1 ? library.entries : library.tracks.keySet();
    for (String id : ids) {
      Row track = library.tracks.get(id);
      if (track == null) {
        sink.leaveOut("of the playlist that name no track");
      } else if (!sink.row(track)) {
        return;
      }
    }
  }

  /**
   * The tracks by id, and the first playlist's entries. That is the order, if it is the only one.
   */
  private static final class Library {
    final Map<String, Row> tracks = new LinkedHashMap<>();
    final List<String> entries = new ArrayList<>();
    int playlists;
    private final Input input;
    private long held;

    Library(Input input, Node options, LoadListener listener) {
      this.input = input;
      try (Xml xml =
          new Xml(input.name(), Table.decode(input, options.get("encoding")).open(listener))) {
        boolean hasKeys = xml.nextChildOf(0) && xml.nextChildOf(1, "dict");
        while (hasKeys && xml.nextChildOf(2, "key")) {
          String key = xml.text();
          boolean hasValue = xml.nextChildOf(2);
          while (hasValue && key.matches("Tracks|Playlists") && xml.nextChildOf(3, "dict")) {
            if (key.equals("Tracks")) {
              readTrack(xml);
            } else if (++playlists == 1) {
              readPlaylist(xml);
            }
          }
        }
      } catch (IOException failure) {
        throw Input.unreadable(input.name(), failure);
      }
      if (tracks.isEmpty()) {
        throw input.error("this is a property list with no Tracks, so it is no music library");
      }
      playlists = entries.isEmpty() ? 0 : playlists;
    }

    private void readTrack(Xml xml) throws IOException {
      long line = xml.line();
      List<String> cells = new ArrayList<>(Collections.nCopies(KEYS.size(), ""));
      while (xml.nextChildOf(4, "key")) {
        int column = KEYS.indexOf(xml.text());
        if (xml.nextChildOf(4) && column >= 0) {
          cells.set(column, hold(Lines.trim(xml.text())));
        }
      }
      if (tracks.put(hold(cells.get(0)), new Row(line, cells)) != null) {
        throw Lines.error(input.name(), line, "an earlier track has the same Track ID");
      }
    }

    private void readPlaylist(Xml xml) throws IOException {
      while (xml.nextChildOf(4, "array")) {
        while (xml.nextChildOf(5, "dict")) {
          if (xml.nextChildOf(6, "integer")) {
            entries.add(hold(xml.text().strip()));
          }
        }
      }
    }

    private String hold(String cell) {
      held += BYTES_PER_CELL + 2L * cell.length();
      input.requireHeldAtMost(held, "a library's tracks", "export it as text");
      return cell;
    }
  }
}
