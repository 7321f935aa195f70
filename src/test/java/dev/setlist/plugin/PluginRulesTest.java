package dev.setlist.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.model.DueTimes;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Registry;
import dev.setlist.spi.StepParser;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plug-in's rule beside a cooldown, in plans and bounds. */
public class PluginRulesTest {
  /** Each step has a listener who likes only "a", so without the cooldown the bound is higher. */
  private static final String SCENARIO =
      """
      policy: plan
      items: [a, b, bell]
      constraints: [{type: cooldown, steps: 9}, %s]
      demands:
        - {id: d0, budget: 1, utility: {type: likes, items: [a]}}
        - {id: d1, arrival: 1, budget: 1, utility: {type: likes, items: [a]}}
        - {id: d2, arrival: 2, budget: 1, utility: {type: likes, items: [a, b]}}
        - {id: d3, arrival: 3, budget: 1, utility: {type: likes, items: [a]}}
      """;

  @TempDir Path folder;

  record Bell(String item) implements DueTimes {
    @Override
    public long nextDue(long step) {
      return step < 2 ? 2 : Long.MAX_VALUE;
    }
  }

  /** A whole forcing rule. */
  public static final class BellType extends AbstractConstraintType<Bell> {
    public BellType() {
      super(Bell.class, "bell", "rings at step 2", "{type: bell}");
    }

    @Override
    public Bell read(Node node, StepParser steps) {
      return new Bell("bell");
    }

    @Override
    public void write(Bell bell, FieldWriter out) {}
  }

  @AfterEach
  void unload() {
    ExamplePlugin.unload();
  }

  private JsonNode runWith(String rule) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), SCENARIO.formatted(rule));
    return Cli.run("run", file.toString(), "--bound", "--json").json();
  }

  @Test
  void theBoundKeepsOtherRulesBesideTheExample() throws IOException {
    PluginFolder.load(ExamplePlugin.SOUND);

    assertThat(runWith("{type: alternate, by: genre}").get("upperBound").asDouble())
        .isBetween(1.5, 1.6);
  }

  @Test
  void aForcingRuleIsPlannedAndBoundedAsAPinIs() throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(ConstraintType.class.getName()), BellType.class.getName());
    URL[] path = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, Registry.class.getClassLoader())) {
      Registry.searchIn(loader);

      JsonNode own = runWith("{type: bell}");
      assertThat(own.at("/sequence/2").asText()).isEqualTo("bell");
      assertThat(own.get("sequence"))
          .isEqualTo(runWith("{type: pin, item: bell, at: 2}").get("sequence"));
      assertThat(own.get("upperBound").asDouble()).isBetween(1.0, 1.1);
    }
  }
}
