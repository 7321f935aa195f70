package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.Model;
import dev.setlist.model.Utility;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.utility.Chances;
import dev.setlist.utility.Likes;
import dev.setlist.utility.LogDet;
import dev.setlist.utility.Saturating;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every registered audience source, checked on its own example. */
class EveryAudienceTest {
  @TempDir Path folder;

  static Set<String> sources() {
    return Audiences.REGISTRY.names();
  }

  static Stream<String> sourcesThatTakeUtility() {
    return Audiences.REGISTRY.all().stream()
        .filter(AudienceSource::takesUtility)
        .map(AudienceSource::name);
  }

  private ScenarioFile example(String name) throws IOException {
    AudienceSource source = Audiences.REGISTRY.find(name).orElseThrow();
    for (Map.Entry<String, String> file : source.exampleFiles().entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    return open("audience: " + source.example());
  }

  private ScenarioFile open(String text) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), text).toString());
  }

  private static String exported(ScenarioFile file) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(file.resolve(), out);
    return out.toString(UTF_8);
  }

  private static List<Utility> utilities(ScenarioFile file) {
    List<Utility> utilities = new ArrayList<>();
    file.resolve().demands().forEach(demand -> utilities.add(demand.utility()));
    return utilities;
  }

  @ParameterizedTest
  @MethodSource("sources")
  void oneSeedGivesOneScenarioWhoseExportReadsBack(String name) throws IOException {
    boolean timed = Audiences.REGISTRY.find(name).orElseThrow().stepSeconds().isPresent();
    for (Model model : timed ? List.of(Model.FUNCTION_ARRIVING) : List.of(Model.values())) {
      ScenarioFile file = example(name).with("model", model.id());
      String export = exported(file);

      assertThat(utilities(file)).isNotEmpty();
      assertThat(exported(file)).isEqualTo(export);
      assertThat(exported(open(export))).isEqualTo(export);
    }
  }

  @ParameterizedTest
  @MethodSource("sourcesThatTakeUtility")
  void chancesAreForTheItemsThatAreLiked(String name) throws IOException {
    List<Utility> likes = utilities(example(name).with("audience.utility", "likes"));
    List<Utility> chances = utilities(example(name).with("audience.utility", "chances"));

    assertThat(likes).hasOnlyElementsOfType(Likes.class);
    assertThat(chances).hasOnlyElementsOfType(Chances.class).hasSameSizeAs(likes);
    assertThat(chances.stream().mapToInt(utility -> ((Chances) utility).chances().size()).sum())
        .isPositive();
    // Generated tastes draw their strengths between their likes, so only the first demand is alike.
    assertThat(((Chances) chances.get(0)).chances().keySet())
        .containsExactlyInAnyOrderElementsOf(((Likes) likes.get(0)).items());
  }

  @Test
  void gradesBecomeChances() throws IOException {
    ScenarioFile file = example("judgements").with("audience.utility", "chances");

    assertThat(utilities(file))
        .containsExactly(
            new Chances(Map.of("a", 7 / 16.0, "b", 1 / 16.0)), new Chances(Map.of("b", 15 / 16.0)));
    assertThat(utilities(file.with("audience.maxGrade", "5")))
        .contains(new Chances(Map.of("b", 15 / 32.0)));
    assertThatThrownBy(() -> file.with("audience.maxGrade", "3").resolve())
        .hasMessageContainingAll("qrels.txt:3", "4 is above 3", "audience.maxGrade");
  }

  @Test
  void countsAreScaledByTheLargest() throws IOException {
    assertThat(
            utilities(example("table").with("audience.utility", "{type: chances, chance: 0.75}")))
        .containsExactlyInAnyOrder(
            new Chances(Map.of("a", 0.75, "b", 0.25)), new Chances(Map.of("b", 0.5)));
  }

  @Test
  void saturatingWeighsTheGroupsOfTheDetails() throws IOException {
    ScenarioFile file = example("table").with("audience.utility", "saturating");
    Files.writeString(folder.resolve("songs.csv"), "id,genre\na,jazz\nb,folk\n");

    assertThatThrownBy(file::resolve).hasMessageContaining("details.groups");
    assertThat(utilities(file.with("details", "{file: songs.csv, groups: {genre: genre}}")))
        .containsExactlyInAnyOrder(
            new Saturating("genre", Map.of("jazz", 0.75, "folk", 0.25), 0.5),
            new Saturating("genre", Map.of("folk", 1.0), 0.5));
  }

  @Test
  void logdetNeedsVectorsWhichTastesCanDraw() throws IOException {
    ScenarioFile file = example("tastes").with("audience.utility", "{type: logdet, noise: 2}");

    assertThatThrownBy(file::resolve).hasMessageContaining("needs items with vectors");
    assertThat(utilities(file.with("audience.dimensions", "4"))).containsOnly(new LogDet(2));
    assertThat(utilities(example("progressive").with("audience.utility", "logdet")))
        .containsOnly(new LogDet(1));
  }
}
