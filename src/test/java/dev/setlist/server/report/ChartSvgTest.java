package dev.setlist.server.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ChartSvgTest {
  private static List<Element> elements(Report.Chart chart) throws Exception {
    byte[] svg = ChartSvg.files("a", List.of(chart)).values().iterator().next();
    NodeList all =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg))
            .getElementsByTagName("*");
    return IntStream.range(0, all.getLength()).mapToObj(i -> (Element) all.item(i)).toList();
  }

  private static Report.Chart chart(boolean logarithmic, double... values) {
    List<Double> positions = List.of(1000.0, 3000.0, 10_000.0).subList(0, values.length);
    List<Report.Line> lines = List.of(Report.Line.of("a", DoubleStream.of(values)));
    return new Report.Chart("T", "", "x", "y", positions, List.of(), logarithmic, lines);
  }

  private static String firstLine(List<Element> elements) {
    return elements.stream()
        .filter(each -> each.hasAttribute("stroke-dasharray"))
        .findFirst()
        .orElseThrow()
        .getAttribute("d");
  }

  private static double labelAt(List<Element> elements, String label, String axis) {
    return Double.parseDouble(
        elements.stream()
            .filter(each -> each.getTextContent().equals(label))
            .findFirst()
            .orElseThrow()
            .getAttribute(axis));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPointStandsAtItsLabelsAndAGapBreaksTheLine(boolean logarithmic) throws Exception {
    List<Element> svg = elements(chart(logarithmic, 0.3, Double.NaN, 10));
    String[] parts = firstLine(svg).split("[M ]", -1);

    assertThat(firstLine(svg)).doesNotContain("L");
    assertThat(Double.parseDouble(parts[3])).isEqualTo(labelAt(svg, "10,000", "x"));
    // A label's baseline is a little below its line.
    assertThat(Double.parseDouble(parts[4])).isCloseTo(labelAt(svg, "10", "y") - 4, within(0.11));
  }

  @ParameterizedTest
  @CsvSource({"0,0", "NaN,NaN", "-3,2", "-3,-3", "1e-300,1e100", "1e-9,2e-9", "Infinity,1"})
  void anyValuesAreDrawnInsideTheFigure(double first, double second) throws Exception {
    for (boolean logarithmic : List.of(false, true)) {
      List<Element> svg = elements(chart(logarithmic, first, second));
      assertThat(firstLine(svg)).matches("([ML][1-6]\\d\\d\\.\\d [1-3]?\\d\\d\\.\\d)*");
      assertThat(svg).hasSizeLessThan(60);
    }
  }

  @Test
  void usersTextStaysText() throws Exception {
    String text = "</text><script>&'\"%s";
    String given = text + "\u001b";
    Report.Chart chart =
        Report.Chart.categorical(
            given,
            given,
            given,
            given,
            List.of(given),
            List.of(Report.Line.of(given, DoubleStream.of(1))));

    List<Element> svg = elements(chart);

    assertThat(svg).map(Element::getTagName).containsOnly("svg", "title", "rect", "text", "path");
    assertThat(svg).filteredOn(each -> each.getTextContent().equals(text)).hasSize(7);
    assertThat(ChartSvg.files("../..", List.of(chart, chart)))
        .containsOnlyKeys("chart-text-script-s.svg", "chart-text-script-s-2.svg");
  }
}
