package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import dev.setlist.testing.InBrowser;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** Looking back at runs, comparisons and load tests, in real Chromium. */
class HistoryIT extends InBrowser {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @Test
  void aLoadTestStaysWithItsOwnPlanAndTakesANewRate() {
    open("load");
    input("Name").fill(MARKUP);
    input("Rate").fill("5/s");
    input("Duration").first().fill("10m");
    page.getByText("Warm-up, viewers and more").click();
    input("Warm-up").fill("0");
    assertThat(page.locator(".launcher")).containsText("on average, for 600 s");
    expectAccessible();
    button("Start").click();
    input("New rate of demands").fill("20/s");
    input("New rate of demands").press("Enter");
    assertThat(page.locator(".report")).containsText("was changed to 20/s");
    button("Stop").click();
    String own = page.url();
    button("Run again with changes").click();
    input("Rate").fill("5000/s");

    assertThat(page.locator(".report")).hasCount(0);
    page.locator(".jobs").getByText(MARKUP).click();
    assertThat(page).hasURL(own);
    assertThat(page.locator("h1")).hasText(MARKUP);
    assertThat(page.locator(".job pre")).containsText("rate: 5/s");
    expectAccessible();
  }

  @Test
  void aComparisonIsBuiltInTheFormAndAPresetWarnsOfItsDownload() {
    open("compare");
    input("audience.size").fill("40");
    input("audience.budget.mean").fill("5, 9");
    input("Seeds").fill("2");
    input("plan").uncheck();
    assertThat(page.locator(".launcher")).containsText("2 seeds (16 runs)");
    expectAccessible();
    button("Start").click();
    assertThat(page.locator("section[aria-label='Utility'] tbody tr")).hasCount(8);

    button("Run again with changes").click();
    assertThat(input("audience.budget.mean")).hasValue("5, 9");
    input("Start from").selectOption("paper-music (needs a download)");
    assertThat(page.locator(".advice")).containsText("not on the server");
    assertThat(page.locator(".launcher .problem")).not().isEmpty();
    browserErrors.removeIf(line -> line.contains("status of 400"));
  }

  @Test
  void aRunFromATableIsRunAgainAndOverlaid() {
    String query =
        "?set=audience.budget=1&set=name=" + URLEncoder.encode(MARKUP, StandardCharsets.UTF_8);
    server
        .client
        .post("/api/v1/runs" + query, "user,item\nann,a\nann,b\n", "Content-Type", "text/csv")
        .ok();
    open("");
    page.getByText("Run again").click();
    input("Value").fill("2");
    start();
    open("");

    assertThat(page.locator(".runs .settings")).hasText(new String[] {"budget: 2", "budget: 1"});
    assertThat(page.locator(".runs time")).hasCount(2);
    page.locator(".runs input").all().forEach(Locator::check);
    expectAccessible();
    button("Overlay").click();
    assertThat(page.locator("tr:has(th:text-is('Utility')) td"))
        .hasText(new String[] {"0.500", "1.00"});
    assertThat(page.locator(".side-by-side thead a").first()).hasText("A: " + MARKUP);
    expectAccessible();
    Assertions.assertThat(
            page.evaluate(
                """
                async () => JSON.stringify((await import("/assets/lib/overlay.js")).onCommonSteps(
                  [{steps: [0, 4], values: [0, 8]}, {steps: [1, 6], values: [5, 10]}]).values)
                """))
        .isEqualTo("[[0,2,8,null],[null,5,8,10]]");
  }
}
