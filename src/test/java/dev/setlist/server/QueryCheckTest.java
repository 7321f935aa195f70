package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueryCheckTest {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @Test
  void everyQueryIsUnderstoodOrRefused() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      for (String query :
          List.of("dryRun=true", "dryRun=True", "&set=seed=1&set=seed=2&dryRun=TRUE&")) {
        assertThat(api.post(RUNS + "?" + query, OPEN).status()).as(query).isEqualTo(200);
      }
      for (String query : List.of("dryRun=1", "dryRun=yes", "dryRun", "dryRun=true;set=seed=1")) {
        api.post(RUNS + "?" + query, OPEN).refused(400, "dryRun: must be true or false");
      }
      api.post(RUNS + "?dryrun=true", OPEN).refused(400, "dryRun");
      api.post(RUNS + "?dryRun=false&dryRun=true", OPEN).refused(400, "dryRun: is given twice");
      api.post(RUNS + "?set=name=caf%E9", OPEN)
          .refused(400, "set: must be percent-encoded as UTF-8");
      assertThat(api.get(RUNS).ok()).isEmpty();

      String run = api.start(OPEN);
      api.post(run + "/step?count=5", "").refused(400, "no query parameter, but got \"count\"");
      api.send("DELETE", run + "?dryRun=true", "").refused(400, "no query parameter");
      api.send("DELETE", run + "/demands/a%2Fb?at=3", "").refused(400, "no query parameter");
      api.get(run + "/result?fromat=csv").refused(400, "format");
      assertThat(api.get(run).ok().get("step").asInt()).isZero();
      api.get("/healthz?from=balancer").ok();
    }
  }
}
