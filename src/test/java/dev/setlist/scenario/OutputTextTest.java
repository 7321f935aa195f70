package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.server.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' text in what other programs read. */
class OutputTextTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1", " =1", "  +1", "\u00a0@A1", "\n-A1", "\ufeff=1", "\tx"})
  void aFormulaIsGuardedBehindAnySpace(String cell) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsvOutput.of(out, List.of(cell, " a=1", "-2.5")).flush();

    assertThat(out.toString(UTF_8)).contains("'" + cell).endsWith(", a=1,-2.5\r\n");
  }

  @Test
  void jsonHasCharactersAboveTheBasicPlaneAsUtf8AndLosesNoStrayHalf() {
    String text = "🎵" + (char) 0xd83c + "a" + (char) 0xdfb5 + "x🎵".repeat(5000) + (char) 0xd83c;
    byte[] json = Json.bytes(Json.object().put("🎵", text));

    assertThat(new String(json, UTF_8)).startsWith("{\"🎵").doesNotContain("\\uD83C\\uDFB5");
    assertThat(Json.read(json).get("🎵").asText()).isEqualTo(text);
  }
}
