package dev.setlist.scenario.format;

import java.text.Normalizer;
import java.util.List;

/** The cells of one row, trimmed, and the line that it starts on. */
public record Row(long line, List<String> cells) {
  /** The cell in this column, from 0; empty if the row has no such column. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** One past the last cell that holds anything. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  public boolean hasSeveralValues() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count() > 1;
  }

  public boolean isBlank() {
    return width() == 0;
  }

  /** Some systems save an accent apart from its letter, which must not make another id. */
  public Row withAccentsComposed() {
    for (String cell : cells) {
      if (!Normalizer.isNormalized(cell, Normalizer.Form.NFC)) {
        return new Row(
            line,
            cells.stream().map(text -> Normalizer.normalize(text, Normalizer.Form.NFC)).toList());
      }
    }
    return this;
  }

  /** A line of dashes under a header. */
  public boolean isRuler() {
    return cell(0).startsWith("-")
        && cells.stream().allMatch(cell -> cell.chars().allMatch(c -> c == '-'));
  }

  /** An id may start with a hash, so a comment needs a space after it or has no other cells. */
  public boolean isComment() {
    String first = cell(0);
    return (first.startsWith("#") || first.startsWith("%"))
        && (first.length() == 1 || first.charAt(1) == ' ' || width() == 1);
  }
}
