package org.example.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.Item;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.audience.AudienceContext;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.DemandSpec;
import dev.setlist.scenario.audience.Population;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An audience and a format from outside Setlist's packages, which makes them plug-ins. */
class ScenarioPluginsTest {
  @TempDir Path folder;

  /** Its second demand cannot be drawn. */
  public static final class Faulty implements AudienceSource {
    @Override
    public String name() {
      return "faulty";
    }

    @Override
    public String summary() {
      return "fails late";
    }

    @Override
    public List<Field> fields() {
      return List.of(Field.optional("mood", Schema.TEXT, "Unused."));
    }

    @Override
    public Population read(Node audience, AudienceContext context) {
      return new Population(
          List.of(Item.of("a")),
          2,
          chunk ->
              Stream.of(1, 0)
                  .map(n -> new DemandSpec("d" + 1 / n, new Likes(List.of("a"))))
                  .iterator());
    }
  }

  /** Lines such as {@code ann likes a}. */
  public static final class Sentences implements FileFormat {
    @Override
    public String name() {
      return "sentences";
    }

    @Override
    public String summary() {
      return "who likes what";
    }

    @Override
    public List<String> endings() {
      return List.of("says");
    }

    @Override
    public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
        throws IOException {
      sink.header(List.of("user", "item"));
      try (InputStream bytes = input.open(listener)) {
        long number = 0;
        for (String line : new String(bytes.readAllBytes(), UTF_8).lines().toList()) {
          String[] words = line.split(" ", -1);
          if (!sink.row(new Row(++number, List.of(words[0], words[2])))) {
            return;
          }
        }
      }
    }
  }

  @BeforeEach
  void register() throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(AudienceSource.class.getName()), Faulty.class.getName());
    Files.writeString(services.resolve(FileFormat.class.getName()), Sentences.class.getName());
    Registry.searchIn(
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Registry.class.getClassLoader()));
  }

  @AfterEach
  void unregister() {
    Registry.searchIn(Registry.class.getClassLoader());
  }

  private List<String> demandIds(String name, String text) throws IOException {
    List<String> ids = new ArrayList<>();
    ScenarioFile.open(Files.writeString(folder.resolve(name), text).toString())
        .resolve()
        .demands()
        .forEach(demand -> ids.add(demand.id()));
    return ids;
  }

  @Test
  void theSchemaHasTheFieldsOfPlugins() {
    assertThat(Simulations.schema()).contains("\"faulty\"", "\"mood\"");
  }

  @Test
  void lazyFailuresNameThePlugin() {
    assertThatThrownBy(() -> demandIds("s.yaml", "audience: {type: faulty}"))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("\"faulty\"", "/ by zero");
  }

  @Test
  void formatsSupplyRowsAndAreNamedWhenTheyFail() throws IOException {
    assertThat(demandIds("t.says", "ann likes a\nbo likes b\n"))
        .containsExactlyInAnyOrder("ann", "bo");
    assertThatThrownBy(() -> demandIds("t.says", "ann likes a\nbo\n"))
        .isInstanceOf(PluginException.class)
        .hasMessageContaining("\"sentences\"");
  }
}
