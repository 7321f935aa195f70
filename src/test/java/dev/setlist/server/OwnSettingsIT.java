package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Mouse;
import com.microsoft.playwright.options.BoundingBox;
import dev.setlist.testing.InBrowser;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/**
 * No page changes a field that the user has set. It says what no longer fits, and offers a change.
 */
class OwnSettingsIT extends InBrowser {
  private static final String PLAYS = "user,item,plays\nann,1,5\nann,2,1\nbo,2,7\nbo,3,2\ncy,3,4\n";
  private static final String TRACKS =
      "id,title,artist,length\n1,Blue,Ada,3:00\n2,Gold,Ada,4:10\n3,Red,Bex,2:30\n";
  private static final String LOG =
      "user,item,time\nann,9,2026-03-01 18:00\nbo,8,2026-03-01 18:05\nann,8,2026-03-01 22:10\n";

  private void drop(String name, String text) {
    input("Your files").setInputFiles(file(name, text));
  }

  private Locator offer(String words) {
    return page.locator(".offer").filter(new Locator.FilterOptions().setHasText(words));
  }

  private String yaml() {
    return input("Scenario in YAML").inputValue();
  }

  @Test
  void noPageChangesASettingUnasked() {
    laterFilesLeaveTheUsersFieldsAlone();
    theFirstClickStartsAndRunAgainNamesItsChanges();
    loadAndCompareKeepWhatWasSet();
    browserErrors.removeIf(line -> line.contains("status of 400"));
  }

  private void laterFilesLeaveTheUsersFieldsAlone() {
    open("data");
    drop("plays.csv", PLAYS);
    expectReady("plan against greedy, for 3 people");
    button("+ Keep a group apart").click();
    assertThat(page.getByText("These items have no groups")).isVisible();
    Assertions.assertThat(yaml()).doesNotContain("artist");
    page.getByLabel("Remove Rule 1").click();

    input("How long people stay").selectOption("uniform");
    input("A like is a count above").fill("1");
    input("How many people").fill("2");
    page.getByText("Arrivals, the clock and more").click();
    input("When people arrive").selectOption("poisson");
    input("Arrival rate").fill("2");
    input("Policy").selectOption("greedy");
    input("random").check();
    page.locator("#scenario-add-pin").click();
    expectReady("greedy against plan and random, for 2 people");

    drop("tracks.csv", TRACKS);
    assertThat(offer("counted items")).containsText("rule 1, every: 20 now means 20s");
    assertThat(button("Start")).isDisabled();
    Assertions.assertThat(yaml())
        .contains(
            "budget: {type: uniform, max: 100}", "every: 20", "type: poisson", "stepSeconds: 1\n")
        .doesNotContain("stay:", "daily");
    assertThat(offer("when people arrive")).containsText("would propose arrivals {type: daily");

    drop("today.csv", "title,artist\nRed,Bex\nBlue,Ada\n");
    assertThat(offer("not in the race")).isVisible();
    assertThat(input("plan")).isChecked();
    assertThat(input("random")).isChecked();
    page.reload();
    assertThat(page.locator(".offer")).hasCount(4);
    expectAccessible();
    offer("counted items").locator("button").first().press("Enter");
    Assertions.assertThat(yaml())
        .contains("every: 1h10m", "max: 5h50m", "rate: 34.3/h", "duration: 3m30s");
    button("Race it too").click();
    expectReady("greedy against plan, random and your playlist, for 2 people");

    drop("log.csv", LOG);
    assertThat(offer("no use for")).containsText("when people arrive");
    assertThat(input("A like is a count above")).hasValue("1");
    Assertions.assertThat(yaml()).contains("size: 2", "type: poisson");
    button("Remove them").click();
    expectReady("greedy against plan, random and your playlist, for 3 visits");
  }

  private void theFirstClickStartsAndRunAgainNamesItsChanges() {
    // Leaving the input reads the file again, between the press of the button and its release.
    page.locator("[aria-label='log.csv']").getByText("Change how it is read").click();
    page.locator("[aria-label='log.csv']").getByLabel("Time zone").fill("Asia/Tokyo");
    BoundingBox start = button("Start").boundingBox();
    page.mouse().click(start.x + 20, start.y + 10, new Mouse.ClickOptions().setDelay(150));
    page.waitForURL("**/runs/*");
    String first = runPath();
    JsonNode audience = server.client.get(first + "/origin").ok().at("/scenario/audience");
    Assertions.assertThat(audience.get("timeZone").asText()).isEqualTo("Asia/Tokyo");

    String again = first.replace("/api/v1/runs", "again");
    open(again);
    input("Seed").fill("5");
    assertThat(page.locator(".changes")).hasText("You have changed seed.");
    page.getByText("YAML and command line").click();
    assertThat(page.getByText("The command reads scenario.yaml. Download it first")).isVisible();
    start();
    open(again);
    assertThat(page.locator(".changes")).hasText("Nothing is changed yet.");
    assertThat(input("Seed")).hasValue("");
  }

  private void loadAndCompareKeepWhatWasSet() {
    open("load");
    input("Start from").selectOption("spike");
    String plan = input("Plan in YAML").inputValue();
    assertThat(page.locator("#job-demands")).isDisabled();
    page.locator("#job-items").check();
    page.locator("#job-demands").uncheck();
    assertThat(input("Plan in YAML")).not().hasValue(Pattern.compile("type: spike"));
    page.locator("#job-demands").check();
    page.locator("#job-items").uncheck();
    Assertions.assertThat(input("Plan in YAML").inputValue())
        .contains(
            plan.lines()
                .filter(line -> line.contains("type: spike"))
                .findAny()
                .orElseThrow()
                .replaceAll(".*\\{|}.*", ""))
        .doesNotContain("items");

    open("compare");
    input("Scenario").selectOption("station");
    assertThat(input("audience.budget.mean")).hasAttribute("aria-invalid", "true");
    assertThat(page.locator(".launcher .problem"))
        .containsText("audience.budget.mean does not apply to this scenario");
    input("Scenario").selectOption("news");
    assertThat(input("plan")).isChecked();
    button("Untick them").click();
    assertThat(input("plan")).hasCount(0);
    assertThat(input("random")).isChecked();
  }
}
