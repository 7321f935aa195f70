package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.scenario.document.Simulations;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual as the server shows it. */
class ManualTest {
  private static final TestServer SERVER = new TestServer(0, "sesame", null, "");

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static List<String> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of("/manual"),
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".md"))
                  .map(name -> "/manual/" + name.replace(".md", "")))
          .toList();
    }
  }

  private static String read(String path) {
    Client.Reply reply = SERVER.client.raw("GET", path, "");
    assertThat(reply.status()).as(path).isEqualTo(200);
    return reply.body();
  }

  @Test
  void everyPageIsServedWithoutATokenAndEveryLinkAndPictureExists() throws IOException {
    Map<String, String> bodies = new HashMap<>();
    Pattern link = Pattern.compile("(?:href|src)=\"(?!https?:|/#)([^\"#]*)(?:#([^\"]+))?\"");
    for (String page : pages()) {
      for (MatchResult found :
          link.matcher(bodies.computeIfAbsent(page, ManualTest::read)).results().toList()) {
        String target =
            bodies.computeIfAbsent(
                found.group(1).isEmpty() ? page : found.group(1), ManualTest::read);
        assertThat(found.group(2) == null || target.contains("id=\"" + found.group(2) + "\""))
            .as("%s in %s", found.group(), page)
            .isTrue();
      }
    }
    assertThat(bodies).containsKeys("/manual/your-data.png", "/manual/architecture.svg");
    // The manual has no script to draw a diagram from its text.
    assertThat(bodies.values()).noneMatch(body -> body.contains("language-mermaid"));
  }

  @ParameterizedTest
  @CsvSource({
    "history,Earlier runs",
    "plugins,Plug-ins",
    "pool,Items and demands that both arrive",
    "run-page,A run's page",
    "sources,Sources of the real data"
  })
  void thePageOfAnEarlierReleaseLeadsToItsSection(String page, String heading) {
    Client.Reply reply = SERVER.client.raw("GET", "/manual/" + page, "");

    assertThat(reply.status()).isEqualTo(302);
    URI target = URI.create(reply.headers().firstValue("Location").orElseThrow());
    assertThat(read(target.getPath()))
        .contains("<h2 id=\"%s\">%s</h2>".formatted(target.getFragment(), heading));
  }

  @Test
  void markdownBecomesHtmlAndALinkToSourceBecomesText() {
    assertThat(read("/manual/server"))
        .contains("<title>The server · Setlist", "<table", "<code>reference.conf</code>")
        .doesNotContain("src/main/resources");
    SERVER.client.raw("GET", "/manual/glosary", "").refused(404, "did you mean \"glossary\"");
    SERVER
        .client
        .raw("GET", "/manual/..%2Fdashboards%2Ficon.png", "")
        .refused(404, "there is no file");
  }

  @Test
  void aDrawingMayStyleItselfButRunsNothing() {
    Client.Reply drawing = SERVER.client.raw("GET", "/manual/sample.svg", "");

    assertThat(drawing.body()).startsWith("<svg");
    assertThat(drawing.headers().allValues("Content-Type")).containsExactly("image/svg+xml");
    assertThat(drawing.headers().allValues("Content-Security-Policy"))
        .singleElement()
        .asString()
        .startsWith("default-src 'none'; style-src 'unsafe-inline';");
  }

  @Test
  void theSourcesNameEveryFileThatASimulationReads() throws IOException {
    List<String> files =
        Simulations.names().stream()
            .flatMap(
                name ->
                    Pattern.compile("(?m)^ +file: (\\S+)")
                        .matcher(Simulations.text(name))
                        .results())
            .map(found -> found.group(1))
            .toList();

    assertThat(Files.readString(Path.of("docs/data.md"))).contains(files);
  }
}
