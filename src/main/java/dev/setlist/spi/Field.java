package dev.setlist.spi;

import java.util.List;
import java.util.stream.Stream;

/** One field of an extension in a scenario file. */
public record Field(String name, boolean required, Schema schema, String description) {
  public static Field required(String name, Schema schema, String description) {
    return new Field(name, true, schema, description);
  }

  public static Field optional(String name, Schema schema, String description) {
    return new Field(name, false, schema, description);
  }

  /** Refuses an object that has any field other than {@code type} and these. */
  public static Node requireOnly(List<Field> fields, Node node) {
    for (String name : node.fields().keySet()) {
      if (!name.equals("type") && !contains(fields, name)) {
        return node.only(
            Stream.concat(Stream.of("type"), fields.stream().map(Field::name)).toList());
      }
    }
    return node;
  }

  private static boolean contains(List<Field> fields, String name) {
    for (Field field : fields) {
      if (field.name.equals(name)) {
        return true;
      }
    }
    return false;
  }
}
