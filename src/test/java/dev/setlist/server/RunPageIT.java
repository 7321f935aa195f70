package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import dev.setlist.testing.InBrowser;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page of one run, in real Chromium. */
class RunPageIT extends InBrowser {
  private Locator card(String name) {
    return page.locator("section[aria-label='" + name + "']");
  }

  private void openRun(String scenario) {
    open(server.client.start(scenario.replace("MARKUP", MARKUP)).replace("/api/v1/", ""));
  }

  @Test
  void aFinishedRunOpensOnItsAnswerAndTheWinnersDetails(@TempDir Path folder) {
    openRun(
        """
        {'name': 'tiny', 'stepSeconds': 60, 'start': '2026-03-02T06:00', 'policy': 'playlist',
         'race': ['greedy', 'loop-top-10', 'loop-top-100'], 'playlist': ['c'],
         'constraints': [{'type': 'quota', 'by': 'genre', 'max': 1, 'window': 2}],
         'items': [{'id': 'a', 'label': 'A MARKUP', 'groups': {'genre': 'MARKUP'}},
                   {'id': 'b', 'label': 'B MARKUP', 'groups': {'genre': 'MARKUP'}},
                   {'id': 'c', 'label': 'Coda', 'groups': {'genre': 'jazz'}}],
         'demands': [
          {'id': 'ann MARKUP', 'budget': 2, 'utility': {'type': 'scores', 'scores': {'a': 4, 'c': 1}}},
          {'id': 'bo MARKUP', 'budget': 2, 'utility': {'type': 'scores', 'scores': {'b': 2}}}]}
        """);

    assertThat(page.locator(".sentence"))
        .hasText(
            "greedy, told everyone's true tastes, gives people 5.0 times as much of what they want"
                + " as your playlist, and reaches the best possible.");
    assertThat(card("Why this pick")).containsText("ann " + MARKUP);
    input("Search the schedule").fill("coda");
    assertThat(card("Why this pick")).containsText("Barred: At most 1 of each genre in any 2m");
    assertThat(page.locator(".people tbody tr")).containsText(new String[] {"bo " + MARKUP});
    assertThat(page.locator(".people td.wanted")).hasText("B " + MARKUP);
    assertThat(page.locator("main img")).hasCount(0);
    expectAccessible();

    assertThat(page.locator(".answer")).containsText("give the demands the field told");
    assertThat(button("Replay M3U")).isVisible();
    input("playlist").check();
    assertThat(button("Playlist M3U")).isVisible();
    assertThat(card("Why this pick")).containsText("Your playlist plays without looking");
    Download report = page.waitForDownload(() -> button("Report HTML").click());
    Assertions.assertThat(report.suggestedFilename()).isEqualTo("tiny-playlist-report.html");
    page.setViewportSize(375, 800);
    Assertions.assertThat(
            page.locator(".standings td.text")
                .evaluateAll(
                    "cells => cells.filter(cell => cell.scrollWidth > cell.clientWidth).length"))
        .isEqualTo(0);

    report.saveAs(folder.resolve("report.html"));
    page.navigate(folder.resolve("report.html").toUri().toString());
    assertThat(page.locator(".verdict")).containsText("reaches the best possible");
    assertThat(card("Left out after the longest stays")).containsText("bo " + MARKUP);
    assertThat(page.locator("img")).hasCount(0);
  }

  @Test
  void aRunThatHidesTastesOpensOnItsLadderWithTheFileBesideItsGain(@TempDir Path folder) {
    openRun(
        """
        {'name': 'small', 'policy': 'greedy', 'race': ['hindsight'],
         'audience': {'type': 'tastes', 'size': 40, 'items': 30, 'budget': 5,
                      'told': {'likes': 1, 'history': 40}}}
        """);
    Locator fileRung = card("The answer").locator("li").first();

    assertThat(fileRung).containsText("from resampling the 40 people");
    assertThat(page.locator(".sentence")).containsText(Pattern.compile("^greedy gives"));
    assertThat(card("Policy and downloads")).containsText("a replay of one audience: greedy");
    String gain = fileRung.locator(".gain").textContent();
    Download playlist = page.waitForDownload(() -> fileRung.getByRole(AriaRole.BUTTON).click());
    Assertions.assertThat(playlist.suggestedFilename()).isEqualTo("small-tomorrow.m3u");
    Assertions.assertThat(playlist.path()).content().contains(gain).doesNotContain("replay");
    expectAccessible();

    page.waitForDownload(() -> button("Report HTML").click()).saveAs(folder.resolve("r.html"));
    page.navigate(folder.resolve("r.html").toUri().toString());
    assertThat(fileRung.locator(".gain")).hasText(gain);
  }

  @Test
  void aScheduleTallerThanTheBrowserAllowsScrollsToEveryPick() {
    openRun(
        "{'policy': 'playlist', 'playlist': ['a', 'b'], 'items': ['a', 'b'], 'demands': [{'id':"
            + " 'd', 'budget': 300000, 'utility': {'type': 'likes', 'items': ['a']}}]}");
    Locator list = page.getByRole(AriaRole.LISTBOX);
    Locator firstRow = list.locator(".when").first();
    assertThat(firstRow).hasText("0");

    list.press("End");
    assertThat(card("Why this pick")).containsText("step 299,999");
    input("Go to a step").fill("150007");
    input("Go to a step").press("Enter");
    assertThat(firstRow).hasText("150,000");
    list.evaluate("list => list.scrollTop += 3 * list.querySelector('[role=option]').offsetHeight");
    assertThat(firstRow).hasText("150,003");
    Assertions.assertThat(list.getByRole(AriaRole.OPTION).count()).isLessThan(20);
  }

  @Test
  void aRunUnderWayShowsItsPoolAndAClickOnAZoomedChartOpensThatMoment() {
    openRun(
        """
        {'clock': 'manual', 'pool': 2, 'policy': 'playlist', 'playlist': ['a', 'b'],
         'items': [{'id': 'a', 'label': 'MARKUP'}, 'b'],
         'demands': [{'id': 'd', 'budget': 2000, 'utility': {'type': 'likes', 'items': ['a']}}]}
        """);
    server.client.post(runPath() + "/step", "{'count': 1000}").ok();
    assertThat(page.locator(".tile:has(dt:text-is('Step')) strong")).hasText("1,000");
    assertThat(page.locator(".pool i").first()).hasAttribute("title", Pattern.compile("^<img"));

    Locator chart = page.locator(".race .u-over");
    chart.scrollIntoViewIfNeeded();
    BoundingBox box = chart.boundingBox();
    page.mouse().move(box.x + 0.605 * box.width, box.y + 20);
    page.mouse().down();
    page.mouse().move(box.x + 0.805 * box.width, box.y + 20);
    page.mouse().up();
    assertThat(page.locator(".race .zoom"))
        .containsText(Pattern.compile("step 60\\d to step 80\\d"));
    chart.click();

    assertThat(page.locator("[aria-selected=true] .when")).hasText(Pattern.compile("^70\\d$"));
    assertThat(page.getByRole(AriaRole.LISTBOX)).isInViewport();
    Assertions.assertThat(
            page.waitForDownload(() -> button("Playlist M3U").click()).suggestedFilename())
        .endsWith("playlist-unfinished-schedule.m3u");
    expectAccessible();
  }
}
