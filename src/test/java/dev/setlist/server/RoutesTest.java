package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.Needs;
import dev.setlist.testing.Output;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutesTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";
  private static final String[] LINES = {"Content-Type", "application/x-ndjson"};
  private static final String READER =
      "'model': 'item-arriving', 'demands': [{'id': 'r', 'budget': 2, 'utility': {'type': 'scores',"
          + " 'scores': {'a': 1, 'b': 5}}}]";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  static String demand(String id, String fields) {
    return "{'id': '"
        + id
        + "', 'budget': 2, 'utility': {'type': 'likes', 'items': ['a', 'b']}"
        + fields
        + "}";
  }

  @Test
  void everyDescribedRouteRepliesAsDescribed() throws InterruptedException {
    Client api = new Client(SERVER.server.url());
    String run = api.start(OPEN);
    api.post(run + "/demands", demand("x/y z", "")).ok();
    assertThat(api.get(run).ok().get("activeDemands").asInt()).isEqualTo(1);
    assertThat(api.post(run + "/step", "{'count': 1}").body())
        .isEqualTo("{\"picks\":[{\"step\":0,\"item\":\"a\",\"gain\":0.5}]}");
    api.get(run + "/result?bound=true").refused(409, "only a finished run");
    assertThat(api.post(run + "/pause", "").ok().get("state").asText()).isEqualTo("paused");
    assertThat(api.send("PATCH", run, "{'clock': 0.001}").ok().get("clock").asDouble())
        .isEqualTo(0.001);
    assertThat(api.post(run + "/resume", "").ok().get("state").asText()).isEqualTo("running");
    assertThat(api.send("DELETE", run + "/demands/x%2Fy%20z", "").ok().get("activeDemands").asInt())
        .isZero();
    api.post(run + "/departures", "['nobody']").ok();
    api.get(run + "/observation").ok();
    api.post(run + "/next", "").ok();
    Stream.of(
            "answer report schedule schedule/0 plays timeline history outcomes left-out".split(" "))
        .forEach(route -> assertThat(api.get(run + "/" + route).status()).as(route).isEqualTo(200));
    assertThat(api.post(run + "/finish", "").ok().get("state").asText()).isEqualTo("finished");
    assertThat(api.get(run + "/result").ok().get("sequence")).hasToString("[\"a\"]");
    api.get(run + "/playlist").refused(409, "");
    api.get(run + "/pool").refused(409, "no pool");
    assertThat(api.get(run + "/result?bound=true").ok().get("upperBound").asDouble())
        .isCloseTo(0.5, within(1e-6));
    assertThat(api.get(run + "/result?format=csv").body())
        .isEqualTo("step,item,label,gain,served,time,length_steps\r\n0,a,a,0.5,1,,1\r\n");
    assertThat(api.get(run + "/scenario").ok().at("/demands/0/leaves").asInt()).isEqualTo(1);
    assertThat(api.get("/api/v1/runs").ok().findValuesAsText("id"))
        .contains(run.replaceFirst(".*/", ""));
    assertThat(api.get("/metrics").body())
        .contains("setlist_arrivals_total{kind=\"demand\"}", "setlist_viewers");
    assertThat(api.get(run + "/vitals").ok().at("/stepLatencyMs/count").asInt()).isEqualTo(1);
    api.post(run + "/items", "{'id': 'a'}").ok();
    api.send("DELETE", run + "/items/a", "").refused(409, "finished");
    Stream.of(
            "/healthz",
            "/api/v1/openapi.json",
            "/api/v1/policies",
            "/api/v1/extensions",
            "/api/v1/scenario.schema.json",
            "/api/v1/simulations")
        .forEach(path -> api.get(path).ok());
    Stream.of("/grid", "/rules", "/replacements").forEach(path -> api.get(run + path).ok());
    Stream.of("/edits", "/next-week")
        .forEach(path -> api.post(run + path, "").refused(409, "open"));
    try (Viewer viewer = api.watch(run, "")) {
      assertThat(viewer.next().get("state").asText()).isEqualTo("finished");
      assertThat(api.send("DELETE", run, "").status()).isEqualTo(204);
      assertThat(viewer.next().isNull()).isTrue();
    }
    api.get(run).refused(404, "there is no run");
    api.get(run + "/origin").refused(404, "there is no run");
    api.post("/api/v1/inspect", "user,item,time\nann,a,1773446340\n", "Content-Type", "text/csv")
        .ok();
    String upload = api.post("/api/v1/uploads?name=a.csv", "user,item").ok().get("id").asText();
    assertThat(api.get("/api/v1/uploads").ok().get("uploads")).hasSize(1);
    assertThat(api.send("DELETE", "/api/v1/uploads/" + upload, "").status()).isEqualTo(204);
    tryJob(api, "compare", "{scenario: radio, seeds: 1000}");
    tryJob(api, "load", "{demands: {rate: 10/s}, duration: 1h}");
    assertThat(api.untried()).isEmpty();
  }

  private static void tryJob(Client api, String name, String endless) {
    String job = "/api/v1/" + name;
    assertThat(api.get(job + "/presets").ok()).isNotEmpty();
    api.get(job + "/report").refused(404, "no " + name + " job has been started");
    api.post(job, "url: http://127.0.0.1:1").refused(400, "unknown field");
    JsonNode started = api.post(job, endless).ok();
    assertThat(started.get("state").asText()).isEqualTo("running");
    String own = job + "/jobs/" + started.get("id").asText();
    api.send("DELETE", own, "").refused(409, "stop it first");
    api.post(job, endless).refused(409, "under way");
    assertThat(api.post(job + "/stop", "").ok().get("state").asText()).isEqualTo("ended");
    assertThat(api.get(job).ok().at("/verdict/text").asText()).containsIgnoringCase("stopped");
    assertThat(api.get(job + "/report").body()).startsWith("<!doctype html>");
    assertThat(api.get(job + "/jobs").ok()).hasSize(1);
    assertThat(api.post(own + "/stop", "").ok()).isEqualTo(api.get(own).ok());
    assertThat(api.get(own + "/report").body()).isEqualTo(api.get(job + "/report").body());
    if (name.equals("load")) {
      api.post(own + "/rates", "{'demands': '5/s'}").refused(409, "after the end");
    }
    api.send("DELETE", own, "").ok();
    api.get(own).refused(404, "there is no " + name + " job");
    assertThat(api.get(job).ok().get("state").asText()).isEqualTo("idle");
  }

  @Test
  void aPostedPlanReadsNoFileOutsideTheDataFolder() {
    API.post("/api/v1/load", "demands: {scenario: pom.xml}").refused(400, "unknown simulation");
    API.post("/api/v1/load", "demands: {stages: [{type: replay, file: pom.xml}]}")
        .refused(400, "it reads no other");
    API.post("/api/v1/load", "demands: {scenario: {audience: {type: table, file: pom.xml}}}")
        .refused(400, "it reads no other");
  }

  @Test
  void aBatchIsAppliedWholeOrNotAtAll() {
    String run = API.start("{'open': true, 'clock': 'manual', 'items': ['a', 'b']}");
    API.post(run + "/step", "{'count': 3}").ok();
    String good = "[" + demand("good", "") + ", ";

    API.post(run + "/demands", good + demand("late", ", 'arrival': 2") + "]")
        .refused(409, "has passed");
    API.post(run + "/demands", good + demand("odd", ", 'weight': -1") + "]")
        .refused(400, "[1].weight");
    API.post(run + "/demands", good + demand("odd", "").replace("'b'", "'c'") + "]")
        .refused(400, "not in items");
    API.post(run + "/demands", good + demand("good", ", 'weight': 2") + "]")
        .refused(409, "its id is in use");
    API.post(run + "/demands", good + "{").refused(400, "truncated");

    assertThat(API.get(run).ok().get("arrivals").asInt()).isZero();
  }

  @Test
  void aRetryCountsOnceEvenAfterItsDemandHasLeft() {
    String run = API.start(OPEN);
    String timed = demand("timed", ", 'arrival': 0");
    IntStream.range(0, 20)
        .parallel()
        .forEach(n -> API.post(run + "/demands", "[" + demand("d", "") + ", " + timed + "]").ok());
    API.post(run + "/step", "{'count': 5}").ok();

    assertThat(API.post(run + "/demands", timed).ok().get("repeated").asInt()).isEqualTo(1);
    assertThat(API.post(run + "/finish", "").ok().get("arrivals").asInt()).isEqualTo(2);
    assertThat(API.get(run + "/result").ok().get("sequence")).hasToString("[\"a\",\"b\"]");
    API.post(run + "/demands", demand("new", "")).refused(409, "has been finished");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'id': | 400 | body:3002",
        "{'id': 'd0', 'budget': 9, 'utility': {'type': 'likes', 'items': []}} | 409 | in use",
        "LONG | 413 | a line may have"
      })
  void linesAreAppliedUpToABadOne(String bad, int status, String detail) {
    String run = API.start(OPEN);
    List<String> lines =
        IntStream.range(0, 6000).mapToObj(n -> demand("d" + n, "")).collect(Collectors.toList());
    lines.addAll(3000, List.of("", bad.replace("LONG", "x".repeat(2 << 20))));

    JsonNode problem =
        API.post(run + "/demands", String.join("\r\n", lines), LINES).refused(status, detail);

    assertThat(problem.get("applied").asInt()).isEqualTo(3000);
    assertThat(problem.get("line").asInt()).isEqualTo(3002);
    assertThat(API.get(run).ok().get("arrivals").asInt()).isEqualTo(3000);
  }

  @Test
  void vectorsKeepOneLengthFromRequestToRequest() {
    String run = API.start(OPEN);
    String diverse =
        "{'id': 'V', 'budget': 1, 'utility': {'type': 'diverse', 'query': [V], 'bases': [[V]],"
            + " 'tradeoff': 0}}";

    API.post(run + "/demands", diverse.replace("V", "1, 2")).ok();

    API.post(run + "/demands", diverse.replace("V", "1, 2, 3")).refused(400, "equal length");
  }

  @Test
  void postedItemsFollowTheScenariosOwnAndAreRankedBeforeTheReply() {
    String run =
        API.start("{" + READER + ", 'open': true, 'clock': 'manual', 'items': ['x', 'a']}");

    API.post(run + "/items", "['b', {'id': 'b', 'cover': []}]").refused(400, "did you mean");
    API.post(run + "/items", "'b'").ok();

    assertThat(API.get(run + "/result").ok().get("sequence")).hasToString("[\"b\",\"a\"]");
    assertThat(API.post(run + "/finish", "").ok().get("arrivals").asInt()).isEqualTo(3);
    API.get(run + "/scenario").refused(410, "not kept");
    API.post(run + "/demands", demand("d", "")).refused(409, "items arrive");
  }

  @Test
  void anOpenRunWaitsAtMaxSpeedAndKeepsTimeAtARate() {
    String run = API.start("{'open': true}");
    API.post(run + "/demands", demand("d", "")).ok();

    assertThat(
            API.await(
                    run,
                    status ->
                        status.get("utility").asDouble() == 1
                            && status.get("activeDemands").asInt() == 0)
                .get("step")
                .asInt())
        .isEqualTo(2);

    API.send("PATCH", run, "{'clock': 1000}").ok();
    API.await(run, status -> status.get("step").asInt() > 20);
    long paused = API.post(run + "/pause", "").ok().get("step").asLong();
    assertThat(API.post(run + "/step", "").ok().at("/picks/0/step").asLong()).isEqualTo(paused);
  }

  @Test
  void anEndlessAudienceComesAtTheRateThatIsSet() {
    String run =
        API.start(
            "{'clock': 'manual', 'policy': 'loop-top-3', 'audience': {'type': 'tastes', 'size':"
                + " 'endless', 'budget': 5}}");

    API.send("PATCH", run, "{'arrivalRate': 20}").ok();
    API.post(run + "/step", "{'count': 100}").ok();
    int arrivals = API.send("PATCH", run, "{'arrivalRate': 0}").ok().get("arrivals").asInt();
    API.post(run + "/step", "{'count': 100}").ok();

    assertThat(arrivals).isBetween(1800, 2200);
    assertThat(API.post(run + "/finish", "").ok().get("arrivals").asInt()).isEqualTo(arrivals);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'clock': 'fast'}                          | clock: must be manual, max, or a number
          {'clock': 0}                               | clock: must be from 0.001
          {'open': true, 'policy': 'loop-top-5'}     | needs the audience in advance
          {'race': ['gredy']}                        | race[0]: unknown policy
          {'demands': [{'id': 'd', 'budget': 'x'}]}  | demands[0].budget
          {'items': [                                | truncated
          ``                                         | nothing in it
          """)
  void aBadScenarioGets400WithItsField(String scenario, String detail) {
    API.post("/api/v1/runs", scenario).refused(400, detail);
  }

  @Test
  void yamlAndTablesCanBePostedAndChanged() {
    JsonNode checked =
        API.post(
                "/api/v1/runs?dryRun=true&set=policy=random",
                "user,item\nann,x\n",
                "Content-Type",
                "text/csv")
            .ok();
    JsonNode started =
        API.post(
                "/api/v1/runs?set=clock=manual",
                "name: mine\nopen: true",
                "Content-Type",
                "application/yaml")
            .ok();

    assertThat(checked.toString()).contains("random", "user = column 1").doesNotContain("\"id\"");
    assertThat(started.toString()).contains("\"name\":\"mine\"", "\"clock\":\"manual\"");
  }

  @ParameterizedTest
  @CsvSource({
    "GET,/nowhere,404",
    "PUT,/api/v1/runs,405",
    "BREW,/healthz,501",
    "GET,/assets/..%2Fopenapi.json,404"
  })
  void everyErrorIsProblemJson(String method, String path, int status) {
    Client.Reply reply = API.raw(method, path, "");

    assertThat(reply.headers().firstValue("Content-Type")).hasValue("application/problem+json");
    assertThat(reply.json().get("status").asInt()).isEqualTo(reply.status()).isEqualTo(status);
  }

  @Test
  void theManualsCurlExamplesGiveTheDocumentedOutput() throws IOException {
    List<String> scripts =
        Pattern.compile("(?s)```sh\n(API=.*?)```")
            .matcher(Files.readString(Path.of("docs/server.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(scripts).hasSize(2);
    Needs.require(Needs.program("curl").isPresent(), "curl is not on the PATH");
    for (String script : scripts) {
      Output output =
          Output.of(new ProcessBuilder("bash", "-ec", script.replace(":8080", ":" + SERVER.port())))
              .succeeded();

      assertThat(output.out())
          .doesNotContain("\"detail\"")
          .containsSubsequence(
              script
                  .lines()
                  .filter(line -> line.startsWith("# "))
                  .map(line -> line.substring(2))
                  .toList());
    }
  }
}
