package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Utility;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.Input;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every registered file format that has an example in text. */
class EveryFormatTest {
  @TempDir Path folder;

  static Stream<String> formats() {
    return Formats.REGISTRY.all().stream()
        .filter(format -> !format.example().isEmpty())
        .map(FileFormat::name);
  }

  private Map<String, Utility> demands(String fileName, byte[] bytes) throws IOException {
    Map<String, Utility> demands = new HashMap<>();
    ScenarioFile.open(Files.write(folder.resolve(fileName), bytes).toString())
        .resolve()
        .demands()
        .forEach(demand -> demands.put(demand.id(), demand.utility()));
    return demands;
  }

  @ParameterizedTest
  @MethodSource("formats")
  void theExampleReadsAlikeUnderEveryEndingWithNoneAndGzipped(String name) throws IOException {
    FileFormat format = Formats.named(name);
    byte[] bytes = format.example().getBytes(UTF_8);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    Map<String, Utility> expected = demands("example", bytes);

    assertThat(expected).isNotEmpty();
    assertThat(Formats.of(Input.of("example", bytes))).isSameAs(format);
    for (String ending : format.endings()) {
      assertThat(demands("example." + ending, bytes)).isEqualTo(expected);
      assertThat(demands("example." + ending + ".gz", packed.toByteArray())).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void anEmptyFileIsRefusedByName(String name) {
    String file = "empty." + Formats.named(name).endings().get(0);

    assertThatThrownBy(() -> demands(file, new byte[0]))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file);
  }
}
