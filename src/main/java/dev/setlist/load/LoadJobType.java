package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.JobType;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.Report;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a load test against this server only: a posted plan cannot name an address. */
public final class LoadJobType extends JobType {
  private static final Pattern RUN_NAME = Pattern.compile("Load test ([a-z0-9]{1,32}): ");

  public LoadJobType() {
    super("load", PlanFile::bundled, List.of("html", "json"), /* hasRates= */ true);
  }

  @Override
  public Prepared prepare(byte[] description, JobContext context) {
    Plan plan =
        PlanFile.posted(description, context.maxDemands(), context.uploads())
            .resolve(context.dataFolder(), LoadListener.SILENT);
    return new Prepared(plan.name(), outline(plan), id -> start(plan, id, context));
  }

  @Override
  protected String interrupted(String format, String saved) {
    return LoadJson.interrupted((ObjectNode) Json.read(saved.getBytes(UTF_8))) + "\n";
  }

  @Override
  protected Optional<String> jobOfRun(String runName) {
    Matcher name = RUN_NAME.matcher(runName);
    return name.lookingAt() ? Optional.of(name.group(1)) : Optional.empty();
  }

  private static String outline(Plan plan) {
    String rates =
        plan.feeds().stream().map(LoadJobType::meanRate).collect(Collectors.joining(" and "));
    String seconds =
        BigDecimal.valueOf(plan.duration().toMillis(), 3).stripTrailingZeros().toPlainString();
    String load =
        plan.findMax()
            ? "a search from " + rates + ", with " + seconds + " s for each rate"
            : rates + " on average, for " + seconds + " s";
    List<String> thresholds = plan.thresholds().stream().map(Threshold::text).toList();
    return thresholds.isEmpty() ? load : load + " (" + String.join(", ", thresholds) + ")";
  }

  private static String meanRate(Plan.Feed feed) {
    return Units.written(feed.meanPerSecond()).replace("/s", " " + feed.kind().id() + "/s");
  }

  private static Job start(Plan plan, String id, JobContext context) {
    LoadTest test =
        new LoadTest(
            plan, "Load test " + id, /* keepRuns= */ false, context.url(), context.token());
    return new Running(test, Futures.inBackground(test::run));
  }

  private record Running(LoadTest test, CompletableFuture<?> end) implements Job {
    @Override
    public void stop() {
      test.stop();
    }

    @Override
    public boolean isComplete() {
      return test.report().isComplete();
    }

    @Override
    public Report report() {
      return test.report().toReport();
    }

    @Override
    public byte[] file(String format) {
      return test.report().json();
    }

    @Override
    public List<String> adjustableFeeds() {
      return test.adjustableFeeds().stream().map(FeedSender::name).toList();
    }

    @Override
    public boolean setRates(byte[] body) {
      Map<String, Double> rates = new HashMap<>();
      JobDocument.posted("rates", body, 1)
          .root()
          .only(Stream.of(ArrivalKind.values()).map(ArrivalKind::id).toList())
          .fields()
          .forEach((feed, rate) -> rates.put(feed, Units.perSecond(rate)));
      return test.setRates(rates);
    }
  }
}
