package dev.setlist.server.runs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.Utility;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.store.RunInput;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A stored run resumes with the reading of its table that it began with. */
class StoredReadingTest {
  private static final byte[] TABLE =
      "user,item,region\nann,501.0,0\nann,502.0,1\n".getBytes(UTF_8);

  private static Utility resumed(RunInput input) {
    return PreparedRun.readStored(input, null, LoadListener.SILENT)
        .scenarios()
        .get(0)
        .demands()
        .iterator()
        .next()
        .utility();
  }

  @Test
  void theFirstReleaseTookTheThirdColumnForACount() {
    RunInput old =
        new RunInput(
            0,
            PostedScenario.Form.TABLE,
            TABLE,
            List.of(),
            Map.of(),
            Map.of(),
            Map.of(),
            RunInput.FIRST_READING);

    assertThat(resumed(old)).isEqualTo(Likes.of("502.0"));
    assertThat(resumed(PreparedRun.readStored(old, null, LoadListener.SILENT).input()))
        .isEqualTo(Likes.of("502.0"));
  }

  @Test
  void aNewRunHasTheCurrentReading() {
    assertThat(
            resumed(
                PreparedRun.read(TABLE, PostedScenario.Form.TABLE, List.of(), null, 10).input()))
        .isEqualTo(Likes.of("501", "502"));
  }
}
