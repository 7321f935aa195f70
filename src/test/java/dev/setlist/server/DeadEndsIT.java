package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.FilePayload;
import dev.setlist.testing.InBrowser;
import dev.setlist.testing.TestServer;
import java.util.List;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** What was cut short says so, and every page that cannot go on offers a way to. */
class DeadEndsIT extends InBrowser {
  private static final FilePayload PLAYS =
      file("user_artists.dat", "userID\tartistID\tweight\n1\t1\t5\n2\t1\t7\n2\t2\t9\n");
  private static final FilePayload ARTISTS = file("artists.dat", "id\tname\n1\tAda\n2\tBex\n");

  @Test
  void stoppedJobsHaveNotPassedAndFinishShowsItsProgress() {
    String load =
        startJob("load", "warmUp: 0\nduration: 10m\nthresholds: p99<1h\ndemands: {rate: 20/s}");
    server.client.await(load + "/report?format=json", json -> json.get("accepted").asInt() > 0);
    server.client.post(load + "/stop", "").ok();
    open("load");
    assertThat(page.locator(".jobs .badge")).hasText("stopped");
    assertThat(page.locator(".jobs .outcome:not(.good)"))
        .containsText("of 600 s, so it has not passed");

    String compare = startJob("compare", "scenario: radio\nseeds: 900\nset: {audience.size: 50}");
    server.client.post(compare + "/stop", "").ok();
    open("compare");
    assertThat(page.locator(".jobs li")).containsText("Planned: radio (audience.size 50): ");
    assertThat(page.locator(".jobs .outcome:not(.good)")).containsText("of 900 audiences");
    page.locator(".jobs a").click();
    assertThat(page.locator(".report .heading")).containsText("on radio (audience.size 50)");
    Assertions.assertThat(page.waitForDownload(() -> button("CSV").click()).suggestedFilename())
        .endsWith("-unfinished.csv");

    String run =
        server.client.start(
            "{'model': 'item-arriving', 'clock': 1, 'audience': {'type': 'topics', 'size': 5,"
                + " 'items': 40000000}}");
    open(run.replace("/api/v1/", ""));
    assertThat(button("Finish"))
        .hasAttribute("title", "Run to the end at full speed, with the rest of the items");
    button("Finish").click();
    assertThat(page.locator(".controls")).containsText("Finishing at full speed");
    page.reload();
    assertThat(page.locator(".controls progress")).isVisible();
    assertThat(button("Pause")).isDisabled();
    page.navigate("about:blank");
  }

  private String startJob(String kind, String yaml) {
    return server
        .client
        .post("/api/v1/" + kind, yaml)
        .headers()
        .firstValue("Location")
        .orElseThrow();
  }

  @Test
  void missingFilesPagesAndServersLeadOn() {
    page.setViewportSize(320, 700);
    open("manual/");
    assertThat(page.locator("article")).isVisible();
    open("manual/dashbord");
    assertThat(page.locator(".notice")).containsText("dashboard");
    open("compair/x");
    assertThat(page.locator("h1")).hasText("No such page");
    page.getByText("Simulations").click();
    Locator gallery = page.locator(".gallery").first().locator("a");
    assertThat(gallery.last()).containsText("needs a download");
    List<String> cards = gallery.allTextContents();
    Assertions.assertThat(cards.stream().map(card -> card.contains("needs a download")).toList())
        .isSorted();

    page.locator("a[href='/new/lastfm']").click();
    input("The missing file").setInputFiles(new FilePayload[] {ARTISTS, PLAYS});
    expectReady("greedy, for 2 people");
    assertThat(page.locator(".missing-files"))
        .containsText("artists.dat is read as lastfm/artists.dat");
    BoundingBox bar = page.locator(".launcher").boundingBox();
    BoundingBox start = button("Start").boundingBox();
    Assertions.assertThat(start.x + start.width).isLessThan(bar.x + bar.width);
    assertThat(page.locator("html")).hasJSProperty("scrollWidth", 320);

    int port = server.port();
    server.close();
    input("Seed").fill("2");
    assertThat(page.locator(".launcher .problem")).containsText("cannot be reached");
    server = new TestServer(port, null, null, "max-uploads-size = 2KiB");
    assertThat(page.locator(".launcher .problem"))
        .hasText("Add user_artists.dat under Data files.");
    expectAccessible();

    open("");
    input("Your files")
        .setInputFiles(new FilePayload[] {PLAYS, file("large.csv", "a,b\n".repeat(999))});
    expectReady("plan");
    assertThat(page.getByText("large.csv was not added")).isVisible();
    String upload = server.client.get("/api/v1/uploads").ok().at("/uploads/0/id").asText();
    server.client.send("DELETE", "/api/v1/uploads/" + upload, "");
    input("Seed").fill("3");
    assertThat(page.locator("[aria-label='user_artists.dat'] .problem"))
        .containsText("no longer holds");
    assertThat(page.locator(".launcher")).not().containsText("upload");
    browserErrors.removeIf(line -> line.matches(".*(net::ERR_|status of (40[04]|410|503)).*"));
  }
}
