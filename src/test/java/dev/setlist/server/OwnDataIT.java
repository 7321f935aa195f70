package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import dev.setlist.cli.Cli;
import dev.setlist.scenario.ExportSamples;
import dev.setlist.server.json.Json;
import dev.setlist.testing.InBrowser;
import dev.setlist.testing.SharedData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The dashboard's whole task, with Last.fm's files: from three files to an answer, without YAML.
 */
class OwnDataIT extends InBrowser {
  private static final String PLAYLIST = MARKUP + ".txt";

  @TempDir Path folder;

  /** The most liked artist gets a name that is markup. The playlist names the first 40 artists. */
  private Path[] files() throws IOException {
    Path plays =
        Files.copy(
            SharedData.require("data/lastfm/user_artists.dat"), folder.resolve("user_artists.dat"));
    String artists =
        Files.readString(SharedData.require("data/lastfm/artists.dat"))
            .replace("\tLady Gaga\t", "\t" + MARKUP + "\t");
    List<String> names =
        artists.lines().skip(51).limit(40).map(line -> line.split("\t", -1)[1]).toList();
    return new Path[] {
      plays,
      Files.writeString(folder.resolve("artists.dat"), artists),
      Files.write(folder.resolve(PLAYLIST), names)
    };
  }

  private Path download(String button) {
    Download download = page.waitForDownload(() -> button(button).click());
    Path saved = folder.resolve(download.suggestedFilename());
    download.saveAs(saved);
    return saved;
  }

  /** What the command line makes of the YAML that the page offers. */
  private static JsonNode inTerminal(Path yaml, String policy) {
    return Json.read(
        Cli.run("run", yaml.toString(), "--policy", policy, "--json")
            .succeeded()
            .out()
            .getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void threeFilesGiveWhatToPlayHowMuchBetterItIsAndWhoIsLeftOut() throws IOException {
    open("");
    input("Your files").setInputFiles(files());
    expectReady("learn against greedy and your playlist, for 946 people and 17,632 items");
    assertThat(input("Role of user_artists.dat")).hasValue("plays");
    assertThat(input("Role of artists.dat")).hasValue("catalog");
    assertThat(input("Role of " + PLAYLIST)).hasValue("playlist");
    assertThat(page.getByLabel("First rows of artists.dat")).containsText("Diary of Dreams");
    input("A like is a count above").fill("1");
    input("How many people").fill("300");
    input("To").fill("30");
    button("+ Keep repeats apart").click();
    expectReady("learn against greedy and your playlist, for 150 people");
    page.getByText("Change how it is read").first().click();
    page.getByText("YAML and command line").click();
    Path yaml = download("Download mine.yaml");
    expectAccessible();
    assertThat(page.locator("main img")).hasCount(0);

    Assertions.assertThat(start().get("state").asText()).isEqualTo("finished");

    JsonNode learn = inTerminal(yaml, "learn");
    double times =
        learn.get("utility").asDouble() / inTerminal(yaml, "playlist").get("utility").asDouble();
    assertThat(page.locator(".sentence"))
        .containsText(Pattern.compile("^learn .* your playlist, and reaches at least"));
    Matcher gain =
        Pattern.compile("(\\d+)% more|([\\d.]+) times")
            .matcher(page.locator(".sentence").textContent());
    Assertions.assertThat(gain.find()).isTrue();
    Assertions.assertThat(
            gain.group(1) == null
                ? Double.parseDouble(gain.group(2))
                : 1 + Integer.parseInt(gain.group(1)) / 100.0)
        .isCloseTo(times, Assertions.withinPercentage(3));
    assertThat(page.getByRole(AriaRole.LISTBOX)).isVisible();
    assertThat(page.getByLabel("Most played").first()).containsText(MARKUP);
    assertThat(page.locator(".people tbody tr").first()).isVisible();
    assertThat(page.locator(".answer"))
        .containsText(learn.at("/demands/unserved").asInt() + " of 150");
    Path schedule = download("Replay M3U");
    Assertions.assertThat(schedule.getFileName().toString()).contains("learn");
    Assertions.assertThat(
            Files.readAllLines(schedule).stream()
                .filter(line -> line.startsWith("#SETLIST-ID:"))
                .map(line -> line.substring("#SETLIST-ID:".length())))
        .isNotEmpty()
        .containsExactlyElementsOf(
            learn
                .get("sequence")
                .valueStream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList());
    Assertions.assertThat(Files.readAllLines(download("Listeners CSV"))).hasSize(1 + 150);
    expectAccessible();
    assertThat(page.locator("main img")).hasCount(0);

    page.goBack();
    assertThat(input("How many people")).hasValue("300");
    expectReady("learn against greedy and your playlist");
  }

  @Test
  void everyOtherPageIsAccessibleAndLinksToTheManual() {
    server.server.startDemo();
    server.client.post("/api/v1/runs/demo/pause", "").ok();
    Map<String, String> lastToAppear = new LinkedHashMap<>();
    lastToAppear.put("", ".standings tbody tr");
    lastToAppear.put("data", ".guide");
    lastToAppear.put("new/station", ".element");
    lastToAppear.put("runs/demo", ".standings tbody tr");
    lastToAppear.put("runs/none", ".notice");
    lastToAppear.put("compare", ".heading");
    lastToAppear.put("load", ".heading");
    lastToAppear.put("manual/dashboard", "article h2");

    lastToAppear.forEach(
        (path, part) -> {
          open(path);
          assertThat(page.locator(part).first()).isVisible();
          assertThat(page.locator(".masthead a[href='/manual']")).isVisible();
          expectAccessible();
        });
  }

  @Test
  void severalPeoplesHistoriesAreAnAudienceAndAQuestionTakesOneClick() {
    open("");
    input("Your files")
        .setInputFiles(
            new FilePayload[] {
              file("ann.json", ExportSamples.TRACKS.get("spotify.json")),
              file("bo.csv", ExportSamples.TRACKS.get("lastfm.csv"))
            });
    expectReady("plan against greedy");
    assertThat(input("Role of ann.json")).hasValue("history");
    assertThat(page.getByLabel("bo.csv", new Page.GetByLabelOptions().setExact(true)))
        .containsText("Last.fm's scrobbles");
    expectAccessible();

    input("Your files")
        .setInputFiles(
            file(
                "cy.csv",
                "Song,Woher,Artist,Plays\nRain,web,Nova,3\nRain,car,Nova,1\nSalt,web,Ash,2\n"));
    page.getByText("user: none").click();
    assertThat(input("Role of cy.csv")).hasValue("history");
    expectReady("plan against greedy, for 3 people and 2 items");

    Assertions.assertThat(start().get("name").asText()).isEqualTo("3 histories");
  }
}
