package dev.setlist.server;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import dev.setlist.testing.InBrowser;
import java.util.Locale;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** Every figure on a page is of the policy and the run that it stands under. */
class ChosenPolicyIT extends InBrowser {
  private static final String NEWS =
      """
      {'name': 'news', 'model': 'item-arriving', 'policy': 'top', 'race': ['shortlist', 'exchange'],
       'audience': {'type': 'topics', 'size': 40, 'topics': 60, 'items': 400, 'budget': 4}}
      """;

  private static final String RADIO =
      """
      {'name': 'radio', 'clock': 'manual', 'stepSeconds': 3600, 'start': '2026-03-02T06:00',
       'policy': 'random', 'race': ['greedy'], 'pool': 5,
       'items': [{'id': 'news', 'label': 'LABEL'}], 'constraints': [{'type': 'pin', 'item': 'news', 'every': 9}],
       'audience': {'type': 'topics', 'size': 200, 'topics': 120, 'targets': 2, 'items': 120,
                    'itemsPerStep': 3, 'budget': 6, 'patience': 2, 'arrivals': {'type': 'uniform', 'horizon': 40}}}
      """;

  private Locator card(String name) {
    return page.locator("section[aria-label='" + name + "']");
  }

  private Locator tile(String name) {
    return page.locator(".tile:has(dt:text-is('" + name + "')) dd");
  }

  private static String pageOf(String run) {
    return run.replace("/api/v1/", "");
  }

  private static String idOf(String run) {
    return run.replaceAll(".*/", "");
  }

  private void goTo(String time) {
    input("Go to a time").fill(time);
    input("Go to a time").press("Enter");
  }

  @Test
  void aRankingAndItsOverlayFollowTheChosenPolicy() {
    String run = server.client.start(NEWS);
    server.client.await(run, status -> status.get("state").asText().equals("finished"));
    open(pageOf(run));
    String best = server.client.get(run + "/answer").ok().get("best").asText();
    Assertions.assertThat(best).isNotEqualTo("top");
    assertThat(tile("Utility")).containsText("under " + best);
    for (String policy : new String[] {"top", "shortlist", "exchange"}) {
      input(policy).check();
      JsonNode result = server.client.get(run + "/result?policy=" + policy).ok();
      JsonNode top = server.client.get(run + "/schedule?policy=" + policy).ok().at("/picks/0");
      assertThat(tile("Utility"))
          .containsText(String.format(Locale.ROOT, "%.2f", result.get("utility").asDouble()));
      assertThat(page.locator(".board li").first()).containsText("1" + top.get("label").asText());
      assertThat(card("Satisfaction").locator("h2")).hasText("Satisfaction under " + policy);
      assertThat(card("Why this place"))
          .containsText("for " + top.get("served").asInt() + " of them");
    }
    page.locator(".board button").nth(2).press("Enter");
    assertThat(card("Why this place")).containsText("Place 3");
    page.reload();
    assertThat(tile("Items held")).containsText("under exchange");
    expectAccessible();
    String colour = colourOfKey(page.locator(".standings .key:has-text('shortlist')"));
    open(pageOf(run) + "?policy=nosuch");
    assertThat(page.locator(".policy-choice .problem")).containsText("has no policy \"nosuch\"");

    String alone =
        server.client.start(NEWS.replace("'top', 'race': ['shortlist', 'exchange']", "'exchange'"));
    open("overlay?run=" + idOf(alone) + "&run=" + idOf(run));
    input("Policy of B").selectOption("shortlist");
    assertThat(page).hasURL(Pattern.compile("%3Ashortlist$"));
    page.reload();
    Locator key = card("Items held").locator(".key").last();
    assertThat(key).containsText("(shortlist)");
    Assertions.assertThat(colourOfKey(key)).isEqualTo(colour);
  }

  private static String colourOfKey(Locator key) {
    return (String) key.evaluate("key => getComputedStyle(key, '::before').borderTopColor");
  }

  @Test
  void aPausedRaceAgreesWithItselfAndItsListsAreExact() {
    String run = server.client.start(RADIO.replace("LABEL", "The news"));
    server.client.post(run + "/step", "{'count': 28}").ok();
    open(pageOf(run) + "?policy=greedy");
    JsonNode greedy = server.client.get(run).ok().at("/racers/1");
    String counts = greedy.get("unserved") + " of " + greedy.get("left");
    assertThat(tile("Left with nothing")).containsText(counts + " who left");
    assertThat(card("Active demands").locator("h2")).hasText("Active demands under greedy");
    assertThat(card("Playing now").locator(".why")).hasText("It is pinned to this time.");
    card("Policy and downloads").scrollIntoViewIfNeeded();
    assertThat(card("Who is left out")).containsText(counts + " people so far");

    for (Locator wish :
        page.locator(".breakdowns div:has(> .top h3:text('wanted most')) li").all()) {
      wish.locator("button").click();
      String people = wish.locator(".number").textContent().split(" ", -1)[0];
      assertThat(page.locator(".left-out .chip"))
          .containsText(wish.locator("button").textContent());
      assertThat(page.locator(".left-out [role=status]")).hasText("1–" + people + " of " + people);
    }

    assertThat(page.locator("#pool-items tbody tr")).hasCount(5);
    input("Which items to list").selectOption("dropped");
    assertThat(page.locator("#pool-items tbody tr").first()).containsText("dropped");

    goTo("2 07:00");
    assertThat(card("Why this pick")).containsText("07:00:00 on day 2");
    goTo("15:00");
    assertThat(card("Why this pick").locator(".eyebrow")).hasText("15:00:00");
    goTo("2 15:00");
    assertThat(card("The schedule")).containsText("The run has not reached 15:00:00 on day 2.");
    expectAccessible();

    String other = server.client.start(RADIO.replace("LABEL", "Weather"));
    server.client.send("PATCH", other, "{'arrivalRate': 3}").ok();
    open("");
    assertThat(page.locator(".runs .settings").first())
        .containsText(Pattern.compile("moved to: 3 per step.*item news: label Weather"));
    page.locator(".runs").getByText("Delete").first().click();
    Assertions.assertThat(browserErrors)
        .singleElement()
        .asString()
        .contains(idOf(other), "Weather");
    browserErrors.clear();
    open("overlay?run=" + idOf(run) + "&run=" + idOf(other));
    assertThat(page.locator("tr:has(th:text('moved to')) td"))
        .hasText(new String[] {"not moved", "3 per step"});
    assertThat(page.locator("tr:has(th:text('item news')) td"))
        .hasText(new String[] {"label The news", "label Weather"});
  }
}
