package dev.setlist.plugin;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import dev.setlist.testing.InBrowser;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A plug-in's types on the dashboard's forms. */
class PluginFormsIT extends InBrowser {
  @AfterEach
  void unload() {
    ExamplePlugin.unload();
  }

  @Test
  void aPluginsRuleAndPolicyGetInputs() {
    PluginFolder.load(ExamplePlugin.SOUND);
    open("new/radio");

    button("+ Alternate").click();
    input("By").fill("community");
    input("Policy").selectOption("rotation");

    assertThat(page.locator(".element")).containsText("The grouping, such as genre.");
    assertThat(input("Scenario in YAML"))
        .hasValue(Pattern.compile("- \\{type: alternate, by: community}"));
    expectReady("rotation");
  }
}
