package dev.setlist.ladder;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.output.M3uOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A ladder, and the file that its first rung scores.
 *
 * @param playlist null if that rung has no result
 */
public record LadderResult(Ladder ladder, @Nullable Playlist playlist) {
  /**
   * The list of {@code fixed}.
   *
   * @param scenario gives the file its name and its clock
   * @param comments what it gains, and on what
   * @param picks those that have an item
   */
  public record Playlist(Scenario scenario, List<Pick> picks, List<String> comments) {
    public List<Item> items() {
      return picks.stream().map(pick -> requireNonNull(pick.item())).toList();
    }

    public void writeM3u(OutputStream out) throws IOException {
      writeM3u(out, UnaryOperator.identity());
    }

    private void writeM3u(OutputStream out, UnaryOperator<String> paths) throws IOException {
      M3uOutput m3u = new M3uOutput(out, scenario, paths);
      comments.forEach(m3u::comment);
      picks.forEach(m3u::write);
      m3u.flush();
    }

    public byte[] m3u() {
      return m3u(UnaryOperator.identity());
    }

    /** The file, with the paths that this function gives. */
    public byte[] m3u(UnaryOperator<String> paths) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try {
        writeM3u(out, paths);
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
      return out.toByteArray();
    }
  }

  /** Why there is no playlist. */
  public String whyNoPlaylist() {
    return "there is no playlist for tomorrow. "
        + (ladder.rungs().isEmpty()
            ? String.join(" ", ladder.notes())
            : ladder.rungs().get(0).basis());
  }

  /** A copy whose ladder has these notes before its own. */
  public LadderResult withNotes(List<String> first) {
    List<String> notes = Stream.concat(first.stream(), ladder.notes().stream()).toList();
    return new LadderResult(new Ladder(ladder.today(), ladder.rungs(), notes), playlist);
  }
}
