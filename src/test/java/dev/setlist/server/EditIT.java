package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import dev.setlist.testing.InBrowser;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** Seeing, editing and continuing a week on its page, in real Chromium. */
class EditIT extends InBrowser {
  private Locator card(String name) {
    return page.locator("section[aria-label='" + name + "']");
  }

  /** Presses a button that starts a run, and waits for that run's page. */
  private void startWith(String name) {
    String before = page.url();
    button(name).click();
    page.waitForURL(url -> !url.equals(before));
  }

  @Test
  void aWeekIsSeenEditedFilledInAndContinued() {
    String run =
        server.client.start(
            """
            {'stepSeconds': 3600, 'start': '2026-03-02T00:00', 'length': '7d', 'demands': [
              {'id': 'ann', 'budget': 3, 'utility': {'type': 'likes', 'items': ['a', 'b']}}],
             'items': [{'id': 'a', 'label': 'Alpha MARKUP', 'groups': {'genre': 'MARKUP'}},
                       {'id': 'b', 'label': 'Beta', 'groups': {'genre': 'rock'}},
                       {'id': 'c', 'label': 'Coda', 'groups': {'genre': 'rock'}},
                       {'id': 'd', 'label': 'Delta', 'groups': {'genre': 'jazz'}}],
             'constraints': [{'type': 'cooldown', 'steps': 1}, {'type': 'no-silence'},
               {'type': 'minimum', 'by': 'genre', 'group': 'jazz', 'min': 2, 'when': 'Sun 20:00-22:00'}]}
            """
                .replace("MARKUP", MARKUP));
    open(run.replace("/api/v1/", ""));
    Locator edit = card("Edit");
    Locator selected = page.locator("[aria-selected=true]");

    assertThat(card("The week").locator("button")).hasCount(168);
    assertThat(card("The week").locator(".legend")).containsText(MARKUP);
    assertThat(card("What the rules did")).containsText("1 too few by 2026-03-08 22:00:00");
    assertThat(card("What the rules did")).containsText("most often by: At least 1h between");
    assertThat(page.locator(".notes")).containsText("(minimum) cannot all hold");
    card("The week").locator("button").first().press("ArrowRight");
    page.keyboard().press("Enter");
    assertThat(edit).containsText("01:00:00: Beta");

    input("Replace with…").fill("alpha");
    assertThat(edit.locator(".matches")).containsText("Barred: At least 1h");
    button("Alpha " + MARKUP).and(edit.locator("button")).click();
    assertThat(edit).containsText("Utility falls by 0.500 (50%)");
    assertThat(edit.locator(".breaches")).containsText("01:00:00At least 1h between two plays");
    assertThat(selected).containsText("LockedAlpha");
    assertThat(page.locator("main img")).hasCount(0);
    expectAccessible();

    button("Undo").click();
    assertThat(button("Fill in the rest")).isDisabled();
    input("Move to").fill("2 04:30");
    button("Move").click();
    assertThat(selected).containsText("To be filled in");
    assertThat(edit.locator(".locks")).hasText("04:00:00 on day 2Beta");
    assertThat(edit.locator(".breaches")).containsText("Nothing plays for 1h");
    startWith("Fill in the rest");

    assertThat(edit).containsText("Filling in kept 16");
    assertThat(edit.locator(".locks")).hasText("04:00:00 on day 2Beta");
    Assertions.assertThat(server.client.get(runPath() + "/result").ok().at("/sequence/28").asText())
        .isEqualTo("b");
    button("Lock").click();
    assertThat(edit).containsText("The edits break no rule");
    assertThat(button("Unlock")).isVisible();

    startWith("Schedule next week");
    assertThat(card("The week")).containsText("15 Mar");
    assertThat(edit.locator(".locks li")).hasCount(0);
  }
}
