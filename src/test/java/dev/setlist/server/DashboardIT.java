package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import dev.setlist.testing.InBrowser;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard in real Chromium. */
class DashboardIT extends InBrowser {
  private static final Pattern ABOVE_ZERO = Pattern.compile("[1-9]");

  private Locator tile(String name) {
    return page.locator(".tile:has(dt:text-is('" + name + "')) strong");
  }

  @Test
  void theEditorsListTheServersTypes() {
    open("new/radio");
    page.getByText("YAML and command line").click();
    page.locator("summary:has-text('Constraints')").click();
    assertThat(page.getByText("{type: cooldown, steps: 2}")).isVisible();

    open("compare");
    page.getByText("YAML and command line").click();
    assertThat(page.locator(".reference summary:has-text('Utilities')")).containsText("logdet");
  }

  @Test
  void theHomePageShowsTheRacePlayingAndFitsAPhone() {
    server.server.startDemo();
    page.setViewportSize(360, 700);
    open("");

    assertThat(page.locator(".standings tbody tr")).hasCount(4);
    assertThat(page.locator(".standings tbody tr").first()).containsText("learn");
    assertThat(page.locator(".eyebrow")).not().hasText(page.locator(".eyebrow").textContent());
    assertThat(page.locator(".runs polyline")).hasCount(1);
    Assertions.assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);
  }

  @Test
  void aRunFromTheFormRisesPausesStepsAndSurvivesAReload() throws IOException {
    open("");
    page.locator("a[href='/new/radio']").click();
    page.getByLabel("Seed").fill("7");
    page.getByText("Arrivals, the clock and more").click();
    page.getByLabel("Arrival rate").fill("3");
    page.getByLabel("Speed").selectOption("20");
    page.getByRole(AriaRole.CHECKBOX, new Page.GetByRoleOptions().setName("random")).check();
    button("Start").click();

    assertThat(tile("Utility")).hasText(ABOVE_ZERO);
    assertThat(tile("Utility")).not().hasText(tile("Utility").textContent());
    assertThat(page.locator(".heading")).containsText("seed 7");
    button("Pause").click();
    assertThat(page.locator(".heading .badge")).hasText("paused");
    int step = server.client.get(runPath()).ok().get("step").asInt();
    button("Step").press("Enter");
    assertThat(tile("Step")).hasText(Integer.toString(step + 1));

    Locator chart = page.locator(".chart.tall canvas");
    Object drawn = chart.evaluate("canvas => canvas.toDataURL()");
    page.reload();
    page.waitForFunction(
        "drawn => document.querySelector('.chart.tall canvas')?.toDataURL() === drawn", drawn);

    page.getByLabel("Arrival rate").press("Home");
    server.client.await(runPath(), status -> status.get("arrivalRate").isNumber());
    Path csv = page.waitForDownload(() -> button("Schedule CSV").click()).path();
    int picks = server.client.get(runPath() + "/schedule").ok().get("total").asInt();
    Assertions.assertThat(Files.readAllLines(csv)).hasSize(1 + picks);
  }

  @Test
  void aMistakeInTheYamlIsShownAtItsLine() {
    open("new/radio");
    page.getByText("YAML and command line").click();
    page.getByLabel("Scenario in YAML").fill("audience:\n  type: tastes\n  sise: 5");

    assertThat(page.getByRole(AriaRole.ALERT)).containsText("Line 3: audience.sise: unknown field");
    assertThat(page.locator(".gutter .wrong")).hasText("3");
    browserErrors.removeIf(line -> line.contains("status of 400"));
  }

  @Test
  void itSaysWhenItIsStaleAndRecoversAfterARestart() {
    server.server.startDemo();
    open("runs/demo");
    assertThat(tile("Utility")).hasText(ABOVE_ZERO);
    int port = server.port();

    server.close();
    assertThat(page.locator(".banner")).containsText("stale");
    server = new TestServer(port, null, null, "");
    assertThat(page.locator(".banner")).containsText("no longer on the server");
    server.server.startDemo();

    assertThat(page.locator(".banner")).isEmpty();
    assertThat(tile("Step")).not().hasText(tile("Step").textContent());
    browserErrors.removeIf(
        line ->
            line.contains("net::ERR_")
                || line.contains("WebSocket connection")
                || line.contains("status of 503"));
  }

  @Test
  void anUploadedTableRunsAndItsNamesStayText() {
    open("");
    page.getByLabel("Your files")
        .setInputFiles(
            new FilePayload(
                MARKUP,
                "text/csv",
                ("user;item\n" + MARKUP + ";" + MARKUP + "\n").getBytes(UTF_8)));
    assertThat(page.locator(".preview")).containsText(MARKUP);
    assertThat(page.locator("main img")).hasCount(0);
    input("Speed").selectOption("200");
    start();
    server.client.post(runPath() + "/finish", "").ok();

    assertThat(page.getByRole(AriaRole.LISTBOX)).containsText(MARKUP);
    assertThat(page.locator("h1")).hasText(MARKUP);
    assertThat(page.locator("main img")).hasCount(0);
  }

  @Test
  void anItemRunShowsExchangesAsTheyHappen() {
    String run =
        server.client.start(
            "{'model': 'item-arriving', 'open': true, 'demands': [{'id': 'd', 'budget': 1,"
                + " 'utility': {'type': 'scores', 'scores': {'a': 1, 'b': 3}}}]}");
    server.client.post(run + "/items", "{'id': 'a', 'label': 'First'}").ok();
    open(run.replace("/api/v1/", ""));
    assertThat(page.locator(".board li")).containsText("First");

    server.client.post(run + "/items", "{'id': 'b', 'label': '" + MARKUP + "'}").ok();

    assertThat(page.locator(".board .exchanged")).containsText(MARKUP);
    assertThat(page.getByLabel("Latest exchanges").locator("tbody tr").first())
        .containsText("First");
    assertThat(page.locator("main img")).hasCount(0);
  }

  @Test
  void aServerWithATokenAsksForIt() {
    server.close();
    server = new TestServer(0, "sesame", null, "");
    server.server.startDemo();
    open("runs/demo");

    page.getByLabel("Token").fill("sesame");
    button("Continue").click();

    assertThat(tile("Utility")).hasText(ABOVE_ZERO);
    browserErrors.removeIf(line -> line.contains("status of 401"));
  }

  @Test
  void theLoadPageRunsAPlanAndItsReportIsSelfContained(@TempDir Path folder) {
    open("");
    page.locator("nav a[href='/load']").click();
    page.getByLabel("Start from").selectOption("spike");
    page.getByText("YAML and command line").click();
    assertThat(page.getByLabel("Plan in YAML")).hasValue(Pattern.compile("type: spike"));
    page.getByLabel("Plan in YAML")
        .fill("name: '</script>" + MARKUP + "'\nwarmUp: 0\nduration: 1h\ndemands: {rate: 200/s}");
    button("Start").click();
    assertThat(tile("Accepted a second")).hasText(ABOVE_ZERO);
    page.reload();
    button("Stop").click();
    assertThat(page.locator(".verdict")).containsText("so it has not passed");
    Path report = folder.resolve("report.html");
    page.waitForDownload(() -> button("HTML").click()).saveAs(report);

    List<String> fetched = new ArrayList<>();
    page.onRequest(request -> fetched.add(request.url()));
    page.navigate(report.toUri().toString());
    assertThat(page.locator("h1")).hasText("</script>" + MARKUP);
    assertThat(page.locator("canvas")).hasCount(4);
    Assertions.assertThat(fetched).filteredOn(url -> !url.endsWith("/api/v1/load")).hasSize(1);
  }

  @Test
  void theComparePageRunsAnExperiment() throws IOException {
    open("compare");
    page.getByText("YAML and command line").click();
    page.getByLabel("Experiment in YAML")
        .fill(
            "{scenario: radio, set: {audience.size: 60}, seeds: 2, vary: {audience.loyalty: [0.1,"
                + " 0.9]}}");
    button("Start").click();
    Path csv = page.waitForDownload(() -> button("CSV").click()).path();
    Assertions.assertThat(Files.readAllLines(csv)).hasSize(1 + 2 * 2 * 5);
    assertThat(page.locator("section[aria-label='Utility'] tbody tr")).hasCount(10);
    assertThat(page.locator("canvas")).hasCount(4);
  }
}
