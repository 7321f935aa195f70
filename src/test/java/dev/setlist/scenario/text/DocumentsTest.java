package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class DocumentsTest {
  /** A value of a list, as JSON and as {@link Node#written} gives it. */
  record Element(String json, String written, boolean startsLine) {}

  @Provide
  Arbitrary<List<Element>> lists() {
    // The first three have one hash code, and so do the next two.
    Arbitrary<String> ids =
        Arbitraries.oneOf(
            Arbitraries.of("AaAa", "BBBB", "AaBB", "", "\0", "é\"\\\n", "日本", "x".repeat(5000)),
            Arbitraries.strings().withCharRange('a', 'c').ofMaxLength(3));
    Arbitrary<Boolean> breaks = Arbitraries.of(true, false, false, false, false, false);
    Arbitrary<Element> texts =
        Combinators.combine(ids, breaks)
            .as((id, starts) -> new Element(new TextNode(id).toString(), id, starts));
    Arbitrary<Element> others =
        Combinators.combine(Arbitraries.of("7", "null", "[]", "{}"), breaks)
            .as((json, starts) -> new Element(json, json, starts));
    return Arbitraries.oneOf(texts, texts, texts, others).list().ofMaxSize(12);
  }

  @Property(tries = 1000, seed = "1")
  void eachElementKeepsItsValueItsLineAndItsPath(@ForAll("lists") List<Element> elements) {
    StringBuilder json = new StringBuilder("{\n\"ids\": [");
    elements.forEach(each -> json.append(each.startsLine() ? "\n" : "").append(each.json() + ","));
    List<Node> read = read(json + "]}", Documents.Syntax.JSON).get("ids").elements();

    assertThat(read).hasSameSizeAs(elements);
    long line = 2;
    for (int i = 0; i < read.size(); i++) {
      line += elements.get(i).startsLine() ? 1 : 0;
      assertThat(read.get(i).written()).isEqualTo(elements.get(i).written());
      assertThat(read.get(i).error("bad")).hasMessage("f:" + line + ": ids[" + i + "]: bad");
    }
  }

  @Test
  void aListedIdIsTheStringThatACatalogHolds() {
    String held = IdInterner.share(String.join(" ", "held by", "a catalog"));
    assertThat(read("[\"held by a catalog\"]", Documents.Syntax.JSON).texts().get(0))
        .isSameAs(held);
  }

  @Test
  void onlyEmptyYamlDocumentsMayFollowTheFirst() {
    assertThat(read("a: 1\n---\n---\n", Documents.Syntax.YAML).written()).isEqualTo("{a: 1}");
    assertThatThrownBy(() -> read("a: 1\n---\n---\nb: 2", Documents.Syntax.YAML))
        .hasMessage("f:4: there is more after the document's end");
    assertThatThrownBy(() -> read("{} null", Documents.Syntax.JSON))
        .hasMessage("f:1: there is more after the document's end");
  }

  private static Node read(String text, Documents.Syntax syntax) {
    TextFile file = TextFile.of(Input.plain("f", text.getBytes(UTF_8)));
    return Documents.read(file, syntax, Map.of(), LoadListener.SILENT);
  }
}
