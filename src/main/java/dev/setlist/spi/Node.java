package dev.setlist.spi;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML or JSON document, which knows where it stands and so can say what is wrong with
 * it. Single values stay the text that was written: {@code 007} and {@code no} are good ids.
 */
public final class Node {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d[\\d_]*+\\.?\\d*+|\\.\\d+)([eE][-+]?\\d+)?");
  private static final int LONGEST_NUMBER_CHARS = 400;
  private static final int MAX_PLAIN_DIGITS = 18;

  /** The name of a whole document or list in messages. */
  private final String source;

  private final long line;
  private final @Nullable Node parent;
  private final @Nullable String key;
  private final int index;
  private @Nullable String text;
  private @Nullable List<Node> elements;
  private @Nullable Map<String, Node> fields;

  /**
   * A null value, which its parser may then set.
   *
   * @param line from 1, or 0 if the source has no lines
   * @param key its name in the parent; null for an element of a list, which has an index
   */
  public Node(String source, long line, @Nullable Node parent, @Nullable String key, int index) {
    this.source = source;
    this.line = line;
    this.parent = parent;
    this.key = key;
    this.index = index;
  }

  public void setText(String value) {
    text = value;
  }

  public void setElements(List<Node> values) {
    elements = values;
  }

  /** Makes it a list of single values that all stand on its own line. */
  public void setTexts(List<String> values) {
    elements = new Texts(this, List.copyOf(values));
  }

  public void setFields(Map<String, Node> values) {
    fields = values;
  }

  public void setToValueOf(Node other) {
    text = other.text;
    elements = other.elements;
    fields = other.fields;
  }

  /** An object with no fields yet, for what did not come as a document. */
  public static Node objectAt(String source, long line) {
    return new Node(source, line, null, null, 0).asEmptyObject();
  }

  /** What an option of the command line was given: a string, or a list or map of them. */
  public static Node valueAt(String option, Object value) {
    return objectAt(option, 0).child("", 0, value);
  }

  /** Gives such an object a field: a string, or a list or map of them. */
  public void put(String name, Object value) {
    fields().put(name, child(name, 0, value));
  }

  private Node child(@Nullable String name, int position, Object value) {
    Node child = new Node(source, line, this, name, position);
    if (value instanceof List<?> list) {
      child.elements =
          IntStream.range(0, list.size()).mapToObj(i -> child.child(null, i, list.get(i))).toList();
    } else if (value instanceof Map<?, ?> map) {
      child.fields = new LinkedHashMap<>();
      map.forEach((field, inner) -> child.put(field.toString(), inner));
    } else {
      child.text = value.toString();
    }
    return child;
  }

  /** An object with no fields at this node's place, for a name that stands for an object. */
  public Node asEmptyObject() {
    Node node = new Node(source, line, parent, key, index);
    node.fields = new LinkedHashMap<>();
    return node;
  }

  /** Another single value at this node's place. */
  public Node withText(String value) {
    Node node = new Node(source, line, parent, key, index);
    node.text = value;
    return node;
  }

  public long line() {
    return line;
  }

  public boolean isNull() {
    return text == null && elements == null && fields == null;
  }

  public boolean isObject() {
    return fields != null;
  }

  public boolean isList() {
    return elements != null;
  }

  /** A field. One that is left out reads as null, and is reported as missing when it is needed. */
  public Node get(String name) {
    Node field = isNull() ? null : fields().get(name);
    return field != null ? field : new Node(source, line, this, name, 0);
  }

  public boolean has(String name) {
    Node field = isNull() ? null : fields().get(name);
    return field != null && !field.isNull();
  }

  /** Reads this value with {@code reader}, or gives the default if it is left out. */
  public <T> T or(T otherwise, Function<Node, T> reader) {
    return isNull() ? otherwise : reader.apply(this);
  }

  public Map<String, Node> fields() {
    if (fields == null) {
      throw mismatch("an object with fields");
    }
    return fields;
  }

  /** Refuses any field but these. */
  public Node only(Collection<String> names) {
    for (Map.Entry<String, Node> field : fields().entrySet()) {
      if (!names.contains(field.getKey())) {
        throw field.getValue().error(Spelling.unknown("field", field.getKey(), names));
      }
    }
    return this;
  }

  public Node only(String... names) {
    return only(Arrays.asList(names));
  }

  public List<Node> elements() {
    if (elements == null) {
      throw mismatch("a list");
    }
    return elements;
  }

  public <T> List<T> list(Function<Node, T> reader) {
    List<T> values = new ArrayList<>(elements().size());
    for (Node element : elements()) {
      values.add(reader.apply(element));
    }
    return values;
  }

  /** A list of single values. */
  public List<String> texts() {
    return elements instanceof Texts plain ? plain.values : list(Node::text);
  }

  public String text() {
    if (text == null) {
      throw mismatch("a single value");
    }
    return text;
  }

  /** The value on one line, for a label. */
  public String written() {
    if (fields != null) {
      return fields.entrySet().stream()
          .map(field -> field.getKey() + ": " + field.getValue().written())
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return elements != null ? list(Node::written).toString() : textOr("null");
  }

  public String textOr(String otherwise) {
    return or(otherwise, Node::text);
  }

  /** Text that must be one of the choices. */
  public String choice(String kind, Collection<String> choices) {
    if (isNull()) {
      throw error("is missing; choose from " + String.join(", ", choices));
    }
    if (!choices.contains(text())) {
      throw error(Spelling.unknown(kind, text(), choices));
    }
    return text();
  }

  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw mismatch("true or false");
    };
  }

  public double number(double min, double max) {
    double value = Double.parseDouble(digits());
    if (value < min || value > max) {
      throw error("must be from " + plain(min) + " to " + plain(max) + ", not " + text());
    }
    return value + 0.0;
  }

  public double numberOr(double otherwise, double min, double max) {
    return isNull() ? otherwise : number(min, max);
  }

  /** A whole number, which may be written as {@code 3.0} or {@code 1e6} too. */
  public long wholeNumber(long min, long max) {
    try {
      long value =
          isPlainInteger() ? Long.parseLong(text()) : new BigDecimal(digits()).longValueExact();
      if (value >= min && value <= max) {
        return value;
      }
    } catch (ArithmeticException | NumberFormatException notWhole) {
      throw notInRange(min, max);
    }
    throw notInRange(min, max);
  }

  public int count(int min, int max) {
    return (int) wholeNumber(min, max);
  }

  public int countOr(int otherwise, int min, int max) {
    return isNull() ? otherwise : count(min, max);
  }

  /** Runs {@code maker}, and puts this place in front of any fault that it finds. */
  public <T> T locate(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (BadInputException fault) {
      throw fault.at(place());
    }
  }

  public BadInputException error(String cause) {
    return new BadInputException(cause).at(place());
  }

  /** A copy of this object in which the value at a path of field names is another. */
  public Node with(List<String> path, Node value) {
    Node copy = asEmptyObject();
    copy.fields().putAll(isNull() ? Map.of() : fields());
    String name = path.get(0);
    Node field = path.size() == 1 ? value : get(name).with(path.subList(1, path.size()), value);
    copy.fields().put(name, field);
    return copy;
  }

  /** The way to it from the top, such as {@code demands[3].budget}. */
  public String path() {
    String above = parent == null ? "" : parent.path();
    if (key == null) {
      return parent == null || "".equals(parent.key) ? "" : above + "[" + index + "]";
    }
    return above.isEmpty() ? key : above + "." + key;
  }

  private String place() {
    String file = line > 0 ? source + ":" + line : source;
    return path().isEmpty() ? file : file + ": " + path();
  }

  /** Most numbers are of this kind, which needs no pattern to check. */
  private boolean isPlainInteger() {
    if (text == null || text.isEmpty() || text.length() > MAX_PLAIN_DIGITS) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  private String digits() {
    if (text == null || text.length() > LONGEST_NUMBER_CHARS || !NUMBER.matcher(text).matches()) {
      throw mismatch("a finite number");
    }
    return text.replace("_", "");
  }

  private BadInputException notInRange(long min, long max) {
    return error(
        Phrases.format("must be a whole number from %,d to %,d, not %s", min, max, text()));
  }

  private BadInputException mismatch(String expected) {
    if (isNull()) {
      return error("is missing; expected " + expected);
    }
    String found = text != null ? Spelling.quote(text) : elements != null ? "a list" : "an object";
    return error("must be " + expected + ", not " + found);
  }

  private static String plain(double bound) {
    BigDecimal exact = BigDecimal.valueOf(bound).stripTrailingZeros();
    return Math.abs(bound) < 1e10 ? exact.toPlainString() : exact.toString();
  }

  /** Most values are ids in lists, and need a node only for an error. */
  private static final class Texts extends AbstractList<Node> implements RandomAccess {
    private final Node list;
    private final List<String> values;

    Texts(Node list, List<String> values) {
      this.list = list;
      this.values = values;
    }

    @Override
    public Node get(int position) {
      Node element = new Node(list.source, list.line, list, null, position);
      element.text = values.get(position);
      return element;
    }

    @Override
    public int size() {
      return values.size();
    }
  }
}
