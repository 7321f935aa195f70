package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.util.stream.StreamSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListPoliciesTest {
  /** Half of the audience has yet to come, so a new search would find another list. */
  @ParameterizedTest
  @ValueSource(strings = {"fixed", "hindsight"})
  void theScenarioOfAnUnfinishedRunGivesTheSamePicks(String policy) {
    try (TestServer server = TestServer.with("")) {
      Client client = server.client;
      String run =
          client.start(
              "{'clock': 'manual', 'policy': '"
                  + policy
                  + "', 'audience': {'type': 'tastes', 'size': 20, 'items': 12, 'likes': 3,"
                  + " 'budget': 5}}");
      client.post(run + "/step", "{\"count\": 20}").ok();
      JsonNode picks = client.get(run + "/result").ok().get("sequence");
      JsonNode scenario = client.get(run + "/scenario").ok();

      String path = client.start(scenario.toString());
      client.post(path + "/finish", "").ok();

      assertThat(scenario.get("lists").has(policy)).isTrue();
      assertThat(client.get(path + "/result").ok().get("sequence"))
          .startsWith(StreamSupport.stream(picks.spliterator(), false).toArray(JsonNode[]::new));
    }
  }
}
