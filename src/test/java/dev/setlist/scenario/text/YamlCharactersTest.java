package dev.setlist.scenario.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.spi.Node;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

class YamlCharactersTest {
  private static final List<String> PIECES =
      List.of(
          "a: ",
          "- ",
          "\n",
          "\r\n",
          "\r",
          "\u2028",
          "  ",
          "é",
          "🎵",
          "\uFEFF",
          "'",
          "\"",
          "\\",
          "[",
          "]",
          "{",
          "}",
          ", ",
          " # ",
          "|\n ",
          ">\n ",
          "&x ",
          "*x ",
          "---\n",
          "y".repeat(1021),
          "z ".repeat(2500));

  private static List<String> events(StreamReader reader) {
    List<String> events = new ArrayList<>();
    ParserImpl parser = new ParserImpl(reader, new LoaderOptions());
    try {
      while (parser.peekEvent() != null) {
        Event event = parser.getEvent();
        events.add(
            event + " to " + event.getEndMark().getLine() + ":" + event.getEndMark().getColumn());
      }
    } catch (MarkedYAMLException broken) {
      events.add(broken.getProblem() + " at " + broken.getProblemMark().getIndex());
    }
    return events;
  }

  @Test
  void itGivesTheSameEventsAndErrorsAsTheLibrarysReader() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      String text =
          random
              .ints(random.nextInt(14), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      assertThat(events(new YamlCharacters(new StringReader(text))))
          .as("trial %d", trial)
          .isEqualTo(events(new StreamReader(text)));
    }
  }

  @Test
  void aPairThatSpansTwoReadsIsOneCharacter() {
    String text = "x".repeat(1023) + "🎵";
    assertThat(Documents.setting("test", "", "[" + text.substring(1) + "]").list(Node::text))
        .containsExactly(text.substring(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{v: %s}", "{v: '%s'}", "{v: \"%s\"}", "{v: &%1$s %1$s} # %1$s"})
  void aValueOfTwelveMegabytesIsRead(String form) {
    String value = "x".repeat(12 << 20);
    assertThat(Documents.setting("test", "", form.formatted(value)).get("v").text().length())
        .isEqualTo(value.length());
  }
}
