package dev.setlist.testing;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.deque.html.axecore.args.AxeRunOptions;
import com.deque.html.axecore.playwright.AxeBuilder;
import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.FilePayload;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test a server, and a page in real Chromium whose console must stay empty. */
@Timeout(180)
public abstract class InBrowser {
  protected static final String MARKUP = "<img src=x onerror=alert(1)>";

  /** One browser serves all tests of a JVM, and ends with it. Each page has its own storage. */
  private static Browser browser;

  protected final List<String> browserErrors = new ArrayList<>();
  protected TestServer server;
  protected Page page;

  @BeforeAll
  static void openBrowser() {
    if (browser != null) {
      return;
    }
    // The headless shell has no windows to draw, and so takes much less processor time.
    Optional<Path> chromium =
        Needs.program(
            System.getProperty("setlist.chromium", "chromium-headless-shell"),
            "chromium",
            "chromium-browser",
            "google-chrome");
    Needs.require(
        chromium.isPresent(), "Chromium is not on the PATH; name it with -Dsetlist.chromium");
    Playwright playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(chromium.get())
                    .setArgs(List.of("--disable-quic", "--disable-gpu")));
    PlaywrightAssertions.setDefaultAssertionTimeout(45_000);
  }

  @BeforeEach
  void openPage() {
    server = TestServer.with("");
    page = browser.newPage();
    page.onConsoleMessage(message -> browserErrors.add(message.text()));
    page.onPageError(browserErrors::add);
    page.onDialog(
        dialog -> {
          browserErrors.add("a dialog: " + dialog.message());
          dialog.dismiss();
        });
  }

  @AfterEach
  void expectNoBrowserErrors() {
    page.close();
    server.close();
    Assertions.assertThat(browserErrors).isEmpty();
  }

  protected void open(String path) {
    page.navigate(server.server.url() + path);
  }

  protected Locator button(String name) {
    return page.getByRole(
        AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  protected String runPath() {
    return "/api/v1" + URI.create(page.url()).getPath();
  }

  /** The input or list with exactly this label. */
  protected Locator input(String label) {
    return page.locator("input, select, textarea")
        .and(page.getByLabel(label, new Page.GetByLabelOptions().setExact(true)));
  }

  protected static FilePayload file(String name, String text) {
    return new FilePayload(name, "application/octet-stream", text.getBytes(StandardCharsets.UTF_8));
  }

  /** Waits until the server has accepted the scenario as it now is. */
  protected void expectReady(String text) {
    assertThat(page.locator(".launcher [role=status]")).containsText("Ready to run " + text);
  }

  /** Presses Start, and returns the run's status once its page has opened. */
  protected JsonNode start() {
    button("Start").click();
    page.waitForURL("**/runs/*", new Page.WaitForURLOptions().setTimeout(120_000));
    return server.client.get(runPath()).ok();
  }

  /**
   * The page must satisfy axe and fit the width: on a phone in the dark theme, and on a desktop.
   */
  protected void expectAccessible() {
    expectAccessible(375, ColorScheme.DARK);
    expectAccessible(1280, ColorScheme.LIGHT);
  }

  private void expectAccessible(int width, ColorScheme scheme) {
    page.setViewportSize(width, 800);
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
    assertThat(page.locator("html"))
        .hasAttribute("data-theme", scheme.name().toLowerCase(Locale.ROOT));
    assertThat(page.locator("html")).hasJSProperty("scrollWidth", width);
    // The details of passed checks, and a second window, would take most of the time.
    AxeRunOptions options = new AxeRunOptions();
    options.setResultTypes(List.of("violations"));
    Assertions.assertThat(
            new AxeBuilder(page).options(options).setLegacyMode(true).analyze().getViolations())
        .as("%s at %d px", page.url(), width)
        .extracting(rule -> rule.getId() + ": " + rule.getNodes().get(0).getHtml())
        .isEmpty();
  }
}
