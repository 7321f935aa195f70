package dev.setlist.server.runs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.Demand;
import dev.setlist.model.Utility;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.store.RunInput;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
            RunInput.FIRST_READING,
            Map.of(),
            List.of());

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

  private static RunInput table(
      String text, int reading, Map<String, Map<String, String>> layouts) {
    return new RunInput(
        0,
        PostedScenario.Form.TABLE,
        text.getBytes(UTF_8),
        List.of(),
        Map.of(),
        Map.of(),
        Map.of(),
        reading,
        layouts,
        List.of());
  }

  /** These names are in the store. */
  @Test
  void aRunKeepsItsLayoutAndItsNotes() {
    byte[] text = "Export\nwer;was;wie\nann;a;3\nbo;b;1\n".getBytes(UTF_8);
    PreparedRun run = PreparedRun.read(text, PostedScenario.Form.TABLE, List.of(), null, 10);

    assertThat(run.input().layouts()).containsOnlyKeys("audience table");
    assertThat(run.input().layouts().get("audience table"))
        .containsAllEntriesOf(
            Map.of(
                "format",
                "delimited",
                "encoding",
                "UTF-8",
                "separator",
                ";",
                "titles",
                "1",
                "header",
                "true",
                "shape",
                "rows",
                "source",
                "none",
                "column user",
                "1",
                "column count",
                "3",
                "column time",
                "0"));
    PreparedRun again = PreparedRun.readStored(run.input(), null, LoadListener.SILENT);
    assertThat(again.notes())
        .isEqualTo(run.notes())
        .anyMatch(note -> note.contains("taken in order"));
    assertThat(again.input().layouts()).isEqualTo(run.input().layouts());
  }

  @Test
  void aStoredLayoutWinsOverWhatWouldBeGuessedOrAskedToday() {
    Map<String, String> layout =
        Map.of("separator", "|", "column user", "3", "column item", "2", "column count", "0");

    assertThat(
            resumed(
                table(
                    "song;x|track|Tag 1|plays\na;1|b|rock|0\n",
                    RunInput.CURRENT_READING,
                    Map.of("audience table", layout))))
        .isEqualTo(Likes.of("b"));
  }

  /** The last release without layouts took a tag and an address for users. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Artist,Count,Tag 1~Nova,8,rock~Ash,2,rock                                     | rock
          ts,ms_played,ip_addr,master_metadata_track_name~1777885200,9,a1,Rain~1777885300,9,a2,Rain | a1
          """)
  void aRunWithNoLayoutIsGuessedAsItWas(String text, String user) {
    RunInput old = table(text.replace('~', '\n'), RunInput.LAST_READING_WITHOUT_LAYOUTS, Map.of());

    assertThat(PreparedRun.readStored(old, null, LoadListener.SILENT).scenarios().get(0).demands())
        .extracting(Demand::id)
        .contains(user);
  }
}
