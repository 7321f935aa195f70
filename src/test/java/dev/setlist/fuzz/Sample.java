package dev.setlist.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;

/**
 * A valid input, and the code that reads it.
 *
 * @param name the file's name, or what the input is
 * @param fields the names of the fields that its objects may have
 */
record Sample(String name, byte[] bytes, List<String> fields, Reader reader) {
  interface Reader {
    void read(byte[] bytes) throws IOException;
  }

  static Sample of(String name, String text, Reader reader) {
    return new Sample(name, text.getBytes(UTF_8), List.of(), reader);
  }

  Sample withFields(List<String> names) {
    return new Sample(name, bytes, names, reader);
  }
}
