package dev.setlist.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Workbooks written as XML, for what a library would not write. */
public final class Workbooks {
  private Workbooks() {}

  /** A row of cells that hold their own text. An empty text gives an empty cell. */
  public static String row(String... cells) {
    return Stream.of(cells)
        .map(
            cell ->
                cell.startsWith("<c") ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
        .collect(Collectors.joining("", "<row>", "</row>"));
  }

  public static String data(String... rows) {
    return "<sheetData>" + String.join("", rows) + "</sheetData>";
  }

  /**
   * A workbook with these shared texts and sheets.
   *
   * @param sheets the contents of each; one that starts with "hidden" is hidden
   */
  public static byte[] of(String texts, String... sheets) {
    Map<String, byte[]> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 0; i < sheets.length; i++) {
      String state = sheets[i].startsWith("hidden") ? "hidden" : "visible";
      list.append("<sheet name='S%d' state='%s' r:id='r%d'/>".formatted(i, state, i));
      links.append("<Relationship Id='r%d' Type='t/worksheet' Target='s%d.xml'/>".formatted(i, i));
      parts.put("xl/s" + i + ".xml", element("worksheet", sheets[i]));
    }
    parts.put("[Content_Types].xml", element("Types", ""));
    parts.put("xl/workbook.xml", element("workbook", "<sheets>" + list + "</sheets>"));
    parts.put("xl/_rels/workbook.xml.rels", element("Relationships", links.toString()));
    parts.put("xl/sharedStrings.xml", element("sst", texts));
    try {
      return Packing.zip(parts);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static byte[] element(String name, String contents) {
    return ("<" + name + " xmlns:r='r'>" + contents + "</" + name + ">").getBytes(UTF_8);
  }
}
