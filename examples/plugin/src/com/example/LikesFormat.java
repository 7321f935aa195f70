package com.example;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;

/** A file format with one line for each user: a name, a colon, and items between commas. */
public final class LikesFormat implements FileFormat {
  @Override
  public String name() {
    return "likes-list";
  }

  @Override
  public String summary() {
    return "one line for each user, as in ann: a, b, c";
  }

  @Override
  public String example() {
    return "ann: a, b\nbob: b, c\n";
  }

  @Override
  public List<String> endings() {
    return List.of("likes");
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    sink.header(List.of("user", "item"));
    // TextFile deals with gzip, encodings and byte order marks.
    try (BufferedReader text = TextFile.of(input).open(listener)) {
      long number = 0;
      for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
        number++;
        // Pasted text often has no-break spaces, which strip() would keep.
        String line = raw.replace('\u00a0', ' ');
        if (line.isBlank()) {
          continue;
        }
        String[] parts = line.split(":", 2);
        if (parts.length < 2) {
          throw new BadInputException(
              input.name() + ":" + number + ": a colon must follow the user");
        }
        for (String item : parts[1].split(",", -1)) {
          if (!item.isBlank()
              && !sink.row(new Row(number, List.of(parts[0].strip(), item.strip())))) {
            return;
          }
        }
      }
    }
  }
}
