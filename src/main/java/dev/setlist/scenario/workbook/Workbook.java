package dev.setlist.scenario.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.Xml;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A workbook's list of sheets, and the texts and formats that they share. Libraries allocate all
 * that a file tells them to, so this reads the XML itself.
 */
public final class Workbook {
  private static final int BYTES_PER_TEXT = 56;
  private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Input input;
  private final AtomicLong held = new AtomicLong();
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final List<String> visible = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final Map<String, List<Sheet.Merge>> merges = new ConcurrentHashMap<>();
  private final NumberStyles styles = new NumberStyles();

  private record Link(String type, String part) {}

  private Workbook(Input input) {
    this.input = input;
    try {
      String main = linked(links(""), "officeDocument", "xl/workbook.xml");
      Map<String, Link> links = links(main);
      readSheets(main, links);
      readTexts(linked(links, "sharedStrings", "xl/sharedStrings.xml"));
      try (Xml xml = openIfThere(linked(links, "styles", "xl/styles.xml"))) {
        if (xml != null) {
          styles.read(xml, this::hold);
        }
      }
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
  }

  public static Workbook of(Input input) {
    return input.parsedOnce(Workbook.class, () -> new Workbook(input));
  }

  /** The names of all sheets, in order. */
  public List<String> sheets() {
    return List.copyOf(sheetParts.keySet());
  }

  public List<String> visibleSheets() {
    return visible;
  }

  /** A sheet's first rows, with merged cells left as they are stored. */
  public List<Row> firstRows(String sheet, int count) {
    List<Row> rows = new ArrayList<>();
    try {
      sheet(sheet).read(List.of(), row -> rows.add(row) && rows.size() < count);
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
    return rows;
  }

  /** Passes on a sheet's rows until the reader returns false. */
  public void read(String sheet, Predicate<Row> reader) throws IOException {
    sheet(sheet).read(merges(sheet), reader);
  }

  /** How many cells of a sheet are merged over several rows. */
  public int mergedCells(String sheet) throws IOException {
    return merges(sheet).size();
  }

  private List<Sheet.Merge> merges(String sheet) throws IOException {
    List<Sheet.Merge> known = merges.get(sheet);
    if (known == null) {
      known = input.predatesLayouts() ? List.of() : sheet(sheet).survey();
      merges.put(sheet, known);
    }
    return known;
  }

  private Sheet sheet(String name) {
    return new Sheet(this, input, sheetParts.getOrDefault(name, ""), styles);
  }

  /** The parts that a part refers to, by the id of each link. */
  private Map<String, Link> links(String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    Map<String, Link> links = new HashMap<>();
    try (Xml xml = openIfThere(folder + "_rels/" + part.substring(folder.length()) + ".rels")) {
      boolean hasRoot = xml != null && xml.nextChildOf(0);
      while (xml != null && hasRoot && xml.nextChildOf(1, "Relationship")) {
        String target = hold(xml.attribute("Target"));
        String place = target.startsWith("/") ? target.substring(1) : folder + target;
        links.put(hold(xml.attribute("Id")), new Link(hold(xml.attribute("Type")), place));
      }
    }
    return links;
  }

  private static String linked(Map<String, Link> links, String type, String usual) {
    return links.values().stream()
        .filter(link -> link.type().endsWith("/" + type))
        .map(Link::part)
        .findAny()
        .orElse(usual);
  }

  private void readSheets(String main, Map<String, Link> links) throws IOException {
    try (Xml xml = open(main)) {
      xml.nextChildOf(0);
      while (xml.nextChildOf(1)) {
        if (xml.name().equals("workbookPr") && xml.attribute("date1904").matches("1|true")) {
          styles.countFrom1904();
        }
        boolean isList = xml.name().equals("sheets");
        while (isList && xml.nextChildOf(2, "sheet")) {
          Link link = links.get(xml.attribute("id"));
          String name = hold(xml.attribute("name"));
          if (link != null
              && sheetParts.putIfAbsent(name, link.part()) == null
              && xml.attribute("state").matches("|visible")) {
            visible.add(name);
          }
        }
      }
    }
    if (sheetParts.isEmpty()) {
      throw notReadable("it has no sheet");
    }
  }

  private void readTexts(String part) throws IOException {
    try (Xml xml = openIfThere(part)) {
      boolean hasRoot = xml != null && xml.nextChildOf(0);
      while (xml != null && hasRoot && xml.nextChildOf(1, "si")) {
        texts.add(hold(richText(xml)));
      }
    }
  }

  /** The text of a string's runs, without its phonetic guide. */
  String richText(Xml xml) throws IOException {
    StringBuilder text = new StringBuilder();
    int own = xml.depth();
    while (xml.nextChildOf(own)) {
      boolean isRun = xml.name().equals("r") || (xml.name().equals("rPh") && keepsMarkup());
      if (xml.name().equals("t") || (isRun && xml.nextChildOf(own + 1, "t"))) {
        xml.requireText(text.append(xml.text()).length());
      }
    }
    return unescape(text.toString());
  }

  /** Excel writes a character that XML would lose as {@code _x000D_}. */
  String unescape(String text) {
    return !text.contains("_x") || keepsMarkup()
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))))
            .replaceAll("\r\n?", "\n");
  }

  private boolean keepsMarkup() {
    return input.predatesLayouts();
  }

  /** The number, or -1 if the text is none. */
  static int wholeNumber(String text) {
    return WHOLE.matcher(text).matches() ? Integer.parseInt(text) : -1;
  }

  String sharedText(String index) {
    int number = wholeNumber(index);
    if (number < 0 || number >= texts.size()) {
      throw notReadable("a cell refers to a text that is not there");
    }
    return texts.get(number);
  }

  /** Counts a text, or an object of about its size, against what the workbook may hold. */
  String hold(String text) {
    input.requireHeldAtMost(
        held.addAndGet(BYTES_PER_TEXT + 2L * text.length()),
        "a workbook's texts, formats and merged cells",
        "save the sheet as CSV");
    return text;
  }

  Xml open(String part) throws IOException {
    Xml xml = openIfThere(part);
    if (xml == null) {
      throw notReadable("it has no part " + part);
    }
    return xml;
  }

  private @Nullable Xml openIfThere(String part) throws IOException {
    InputStream bytes = input.openPart(part);
    if (bytes == null) {
      return null;
    }
    String name = input.name() + ": " + part;
    try {
      return new Xml(name, StreamedText.decode(name, new BufferedInputStream(bytes), UTF_8));
    } catch (IOException | BadInputException failure) {
      bytes.close();
      throw failure;
    }
  }

  BadInputException notReadable(String cause) {
    return input.error(
        "this is not a readable .xlsx workbook: "
            + cause
            + "; unpack it, or save it as .xlsx or CSV");
  }
}
