package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.options.FilePayload;
import dev.setlist.cli.Cli;
import dev.setlist.server.json.Json;
import dev.setlist.testing.InBrowser;
import dev.setlist.testing.Output;
import dev.setlist.testing.TestServer;
import java.nio.charset.StandardCharsets;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** The pages that start a run: the forms, and the user's own files. */
class FormsIT extends InBrowser {
  private static final String PLAYS = "user,item,plays\nann,1,5\nann,2,1\nbo,2,7\nbo,3,2\ncy,3,4\n";
  private static final String TRACKS =
      "id,title,artist,length\n1,Blue,Ada,3:00\n2,Gold,Ada,4:10\n3,Red,Bex,2:30\n";

  private static final String LOG =
      """
      user,item,time
      ann,9,2026-03-01T18:00Z
      bo,8,2026-03-01T18:05Z
      ann,8,2026-03-01T22:10Z
      """;

  private void drop(FilePayload... files) {
    input("Your files").setInputFiles(files);
  }

  private String yaml() {
    return input("Scenario in YAML").inputValue();
  }

  private void openYaml() {
    page.getByText("YAML and command line").click();
  }

  private void allowRefusals() {
    browserErrors.removeIf(line -> line.matches(".*status of 4(00|10).*"));
  }

  @Test
  void theFormTheYamlAndTheCommandStayInStepAndSurviveBack() {
    open("new/station");
    input("How many people").fill("60");
    input("How long people stay").selectOption("uniform");
    input("Speed").selectOption("max");
    page.getByLabel("Remove Rule 3").click();
    page.getByLabel("Remove Rule 3").click();
    openYaml();
    Assertions.assertThat(yaml())
        .contains("size: 60 # listeners", "stay: {type: uniform, max: 40m}")
        .doesNotContain("cooldown");
    input("Scenario in YAML")
        .fill(
            yaml().replace("window: 45m", "window: 20m").replace("\"08:00\": 10", "\"08:00\": 30")
                + "seed: 007\n");
    assertThat(input("In any")).hasValue("20m");
    assertThat(input("Seed")).hasValue("007");
    String typed = yaml();
    String command = page.locator(".command").textContent();

    double utility = start().get("utility").asDouble();

    Assertions.assertThat(command).startsWith("./setlist run station \\");
    Assertions.assertThat(
            Json.read(
                    Cli.run(wordsOf(command + " --json"))
                        .succeeded()
                        .out()
                        .getBytes(StandardCharsets.UTF_8))
                .get("utility")
                .asDouble())
        .isPositive()
        .isEqualTo(utility);
    page.goBack();
    assertThat(input("Scenario in YAML")).hasValue(typed);
    button("Undo all changes").click();
    assertThat(input("How many people")).hasValue("4000");
  }

  /** The arguments that a shell would pass. */
  private static String[] wordsOf(String command) {
    return Output.of(
            new ProcessBuilder("bash", "-c", command.replace("./setlist", "printf '%s\\n'")))
        .succeeded()
        .out()
        .lines()
        .toArray(String[]::new);
  }

  @Test
  void anErrorShowsAtItsInputAndBrokenYamlDisablesTheForm() {
    open("new/radio");
    input("On average").fill("soon");
    assertThat(input("On average")).hasAttribute("aria-invalid", "true");
    assertThat(page.locator(".field-error")).containsText("soon");
    assertThat(page.locator(".launcher .problem")).containsText("On average must be");
    input("On average").fill("12");
    expectReady("greedy");
    assertThat(page.locator(".field-error")).hasCount(0);

    openYaml();
    input("Scenario in YAML").fill("audience: {");
    assertThat(input("Seed")).isDisabled();
    allowRefusals();
  }

  @Test
  void aLaterFileJoinsTheEarlierAndKeepsTheUsersSettings() {
    open("data");
    drop(file("plays.csv", PLAYS));
    input("A like is a count above").fill("1");
    expectReady("plan against greedy, for 3 people");

    drop(
        file("today.csv", "title,artist\nRed,Bex\nBlue,Ada\n"),
        file("tracks.csv", TRACKS),
        file("more.csv", PLAYS));

    expectReady("plan against greedy and your playlist");
    assertThat(input("Role of plays.csv")).hasValue("plays");
    assertThat(input("Role of tracks.csv")).hasValue("catalog");
    assertThat(input("Role of today.csv")).hasValue("playlist");
    assertThat(input("Role of more.csv")).hasValue("unused");
    assertThat(input("On average")).hasValue("40m");
    Assertions.assertThat(yaml()).contains("likeAbove: 1", "stepSeconds: 1\n");

    input("Role of more.csv").selectOption("plays");
    page.getByLabel("Remove today.csv").click();
    expectReady("plan against greedy, for");
    assertThat(input("Role of plays.csv")).hasValue("unused");
    Assertions.assertThat(yaml())
        .contains("file: more.csv", "likeAbove: 1")
        .doesNotContain("playlist");
  }

  @Test
  void anUnclearFileAsksAndEachCorrectionReachesThePreviewAndTheYaml() {
    open("data");
    drop(file("odd.csv", "user,track,song,plays\nann,t1,s1,4\nbo,t2,s1,4\n"));
    assertThat(button("Start")).isDisabled();
    page.locator("button:has-text('item: song')").click();
    expectReady("plan against greedy, for 2 people and 1 item");

    page.getByText("Change how it is read").click();
    input("Item column").selectOption("track");
    assertThat(page.locator(".preview")).containsText("t2");
    expectReady("plan against greedy, for 2 people and 2 items");

    openYaml();
    input("Scenario in YAML").fill(yaml().replace("item: track", "item: song"));
    input("Scenario in YAML").blur();
    assertThat(page.locator(".preview")).containsText("s1");
  }

  @Test
  void aLogGivesTheTimesAndPlaysGiveTheTastes() {
    open("data");
    drop(file("plays.csv", PLAYS), file("log.csv", LOG));

    expectReady("plan against greedy, for 3 visits and 3 items");
    input("A like is a count above").fill("4");
    expectReady("plan against greedy, for 3 visits and 2 items");
  }

  @Test
  void filesReachCompareAndAreAskedForAgainAfterARestart() {
    open("data");
    drop(file("plays.csv", PLAYS));
    input("A like is a count above").fill("4");
    button("Compare over seeds").click();
    page.waitForURL("**/compare");
    button("Start").click();
    assertThat(page.locator("section[aria-label='Utility'] tbody tr")).hasCount(2);

    page.navigate("about:blank");
    int port = server.port();
    server.close();
    server = new TestServer(port, null, null, "max-uploads-size = 2KiB");
    open("data");
    assertThat(page.locator(".file .problem")).containsText("no longer holds this file");
    drop(file("plays.csv", PLAYS), file("large.csv", PLAYS.repeat(100)));
    expectReady("plan against greedy, for 3 people and 2 items");
    assertThat(page.getByText("large.csv was not added: it has 6 KiB, and this server takes 2 KiB"))
        .isVisible();
  }

  @Test
  void aLogGetsAHoldOutAndTheFormSaysWhatPoliciesKnow() {
    StringBuilder log = new StringBuilder("user,item,time\n");
    StringBuilder plays = new StringBuilder("user,item,count\n");
    for (int hour = 0; hour < 72; hour++) {
      String play = "u" + hour % 30 + ",i" + hour % 7 + ",";
      log.append(play + (1_700_000_000 + 3600 * hour) + "\n");
      plays.append(play + "2\n");
    }
    open("data");
    input("Your files").setInputFiles(file("log.csv", log.toString()));
    assertThat(input("Score only the last")).hasValue("1d");
    assertThat(page.locator(".advice")).containsText("scores only the last day of log.csv");
    input("What policies know").selectOption("some");
    input("Share of people recognised").fill("50%");
    assertThat(page.locator("main"))
        .containsText("told up to 3 earlier likes of the 50% of people who are recognised");

    input("Your files").setInputFiles(file("plays.csv", plays.toString()));
    assertThat(page.locator(".offer")).containsText("recognised: 50%");
    button("Use the proposal").click();
    assertThat(input("Earlier people")).hasValue("50%");
    assertThat(page.locator("main")).containsText("the likes of 12 earlier people");
  }
}
