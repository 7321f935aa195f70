package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.testing.Client;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.testing.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bound of a live run, against brute force on the scenario that the run exports. */
class LiveBoundTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final ObjectMapper JSON = new ObjectMapper();

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @Test
  void noSequenceIsWorthMoreThanTheBoundOfAnOpenRun(@TempDir Path folder) throws IOException {
    Client api = SERVER.client;
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed * 7919L);
      Scenario truth = Instances.restrict(random, Instances.timed(random, 4, 5, 4, 4)).build();
      ObjectNode scenario =
          explicit(seed % 2 == 0 ? truth : Instances.misinformed(random, truth, true).build());
      JsonNode demands = scenario.remove("demands");
      String run = api.start(scenario.put("open", true).put("clock", "manual").toString());
      for (JsonNode demand : demands) {
        if (!demand.has("budget") && random.nextBoolean()) {
          ((ObjectNode) demand).remove("leaves");
        }
      }
      api.post(run + "/demands", demands.toString()).ok();
      api.post(run + "/step", "{'count': 2}").ok();
      api.send("DELETE", run + "/demands/d0", "");
      api.post(run + "/step", "{'count': 3}").ok();
      api.post(run + "/finish", "").ok();

      Path exported =
          Files.writeString(folder.resolve("run.json"), api.get(run + "/scenario").body());
      assertThat(api.get(run + "/result?bound=true").ok().get("upperBound").asDouble())
          .as("seed %d", seed)
          .isGreaterThanOrEqualTo(
              Definitions.optimum(ScenarioFile.open(exported.toString()).resolve()));
      api.send("DELETE", run, "").ok();
    }
  }

  private static ObjectNode explicit(Scenario scenario) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(scenario, out);
    return (ObjectNode) JSON.readTree(out.toByteArray());
  }
}
