package dev.setlist.server.review;

import dev.setlist.engine.live.protocol.Status.PolicyStatus;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.ladder.Ladder;
import dev.setlist.model.Scenario;
import dev.setlist.model.Turnout;
import dev.setlist.policy.Knowledge;
import dev.setlist.policy.bound.Bound;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run's answer and one policy's schedule and outcomes, as a report to pass on. */
public final class RunReport {
  private static final int MOST_PLAYED = 15;
  private static final int PEOPLE_SHOWN = 25;
  private static final int PICKS_SHOWN = 20_000;

  private final RunSnapshot run;
  private final Scenario scenario;
  private final List<String> notes = new ArrayList<>();
  private final List<Report.Table> tables = new ArrayList<>();

  private RunReport(RunSnapshot run) {
    this.run = run;
    this.scenario = run.scenario();
  }

  /**
   * Builds the report.
   *
   * @param scenarioNotes the notes from reading the scenario
   */
  public static Report of(
      RunSnapshot run,
      @Nullable Double upperBound,
      @Nullable Ladder ladder,
      List<String> scenarioNotes) {
    return new RunReport(run).build(upperBound, ladder, scenarioNotes);
  }

  private Report build(
      @Nullable Double upperBound, @Nullable Ladder ladder, List<String> scenarioNotes) {
    Answer answer = Answer.of(scenario, run.status(), upperBound, ladder);
    notes.add(
        answer.leftOut()
            + " Utility measures how much of what they want people get, summed over everyone.");
    Knowledge.replayWarning(scenario).ifPresent(notes::add);
    Plays plays = Plays.of(run, MOST_PLAYED);
    addPolicies();
    add("Rules", List.of("Rule"), RunText.rules(run), List::of);
    if (!run.isRanking()) {
      add(
          "Most played",
          List.of("Item", "#Plays", "#People reached"),
          plays.top(),
          item -> List.of(item.label(), whole(item.plays()), whole(item.served())));
    }
    addLeftOut();
    addSchedule();
    notes.addAll(scenarioNotes);
    return new Report(
        scenario.name() + (run.isFinished() ? "" : " (unfinished)"),
        "The "
            + (run.isRanking() ? "ranking" : "schedule")
            + " of "
            + RunText.policy(run.policy())
            + ", with seed "
            + scenario.seed()
            + "."
            + (run.isFinished() ? "" : " " + RunText.unfinished(run)),
        null,
        new Report.Verdict(run.isFinished(), answer.sentence()),
        ladder,
        notes,
        tiles(plays, upperBound),
        List.of(race()),
        tables);
  }

  private List<Report.Tile> tiles(Plays plays, @Nullable Double upperBound) {
    PolicyStatus own =
        run.status().racers().stream()
            .filter(racer -> racer.policy().equals(run.policy()))
            .findFirst()
            .orElseThrow();
    Turnout turnout = own.turnout();
    return List.of(
        new Report.Tile(
            "Utility of " + withAdvantage(own),
            Figures.digits(own.utility(), 4),
            upperBound == null
                ? "the total over everyone"
                : Bound.inWords(own.utility(), upperBound)),
        new Report.Tile(
            "Left with nothing",
            share(turnout.unserved(), turnout.demands()),
            whole(turnout.unserved()) + " of " + whole(turnout.demands())),
        new Report.Tile(
            "Picks", whole(plays.picks()), Figures.count(plays.items(), "different item")));
  }

  private Report.Chart race() {
    List<Timeline.Point> points = new ArrayList<>(run.status().timeline().points());
    List<PolicyStatus> racers = run.status().racers();
    points.removeIf(point -> point.step() >= run.status().step());
    points.add(
        new Timeline.Point(
            run.status().step(), 0, racers.stream().map(PolicyStatus::utility).toList()));
    double perStep = scenario.clock().map(clock -> clock.stepSeconds() / 3600).orElse(1.0);
    return Report.Chart.numeric(
        "Total utility",
        "Higher means that more people got what they wanted.",
        run.isRanking()
            ? "Items seen"
            : scenario.clock().isPresent() ? "Hours from the start" : "Step",
        "Total utility",
        points.stream().map(point -> perStep * (double) point.step()).toList(),
        IntStream.range(0, racers.size())
            .mapToObj(
                i ->
                    Report.Line.of(
                        racers.get(i).policy(),
                        points.stream().mapToDouble(point -> point.utilities().get(i))))
            .toList());
  }

  private void addPolicies() {
    add(
        "Policies",
        List.of("Policy", "#Utility", "#Left with nothing"),
        run.status().racers().stream()
            .sorted(Comparator.comparingDouble(PolicyStatus::utility).reversed())
            .toList(),
        racer ->
            List.of(
                withAdvantage(racer),
                Figures.digits(racer.utility(), 4),
                share(racer.turnout().unserved(), racer.turnout().demands())));
  }

  private String withAdvantage(PolicyStatus racer) {
    return racer.policy()
        + Knowledge.advantage(RunText.asRun(scenario, racer))
            .map(phrase -> ", " + phrase)
            .orElse("");
  }

  private void addLeftOut() {
    if (!run.hasHistory() || !Replay.isFeasible(run.demands(), run.until())) {
      notes.add("The run is too long to list who was left out.");
      return;
    }
    Outcomes outcomes = new Outcomes(run, null);
    LeftOut leftOut = LeftOut.of(outcomes);
    if (leftOut.leftOut() == 0) {
      return;
    }
    add(
        "Left out, by length of stay",
        List.of("Stay", "#People", "#Left out", "#Share"),
        leftOut.byStay(),
        stay -> counts(stay.label(), stay.demands(), stay.leftOut()));
    add(
        "Left out, by favourite " + leftOut.by(),
        List.of("Group", "#People", "#Left out", "#Share"),
        leftOut.byGroup(),
        group -> counts(group.group(), group.demands(), group.leftOut()));
    add(
        "What those left out wanted most",
        List.of("Wanted", "#People", "#Plays"),
        leftOut.mostWanted(),
        wanted -> List.of(wanted.label(), whole(wanted.leftOut()), whole(wanted.plays())));
    Outcomes.Page people = outcomes.page(Outcomes.Selection.LEFT_OUT, 0, PEOPLE_SHOWN);
    add(
        "Left out after the longest stays" + part(people.rows().size(), people.total()),
        List.of("Who", "Stay", "Wanted"),
        people.rows(),
        row ->
            List.of(
                row.demand(),
                new Phrases(scenario).length(row.stay()),
                String.join("; ", row.wanted())));
  }

  private void addSchedule() {
    Schedule.Page page = new Schedule(run, "", null).page(0, PICKS_SHOWN);
    add(
        (run.isRanking() ? "The ranking" : "The schedule")
            + (Knowledge.replayWarning(scenario).isPresent() ? ", a replay of this audience" : "")
            + part(page.picks().size(), page.total())
            + (page.total() > PICKS_SHOWN ? ". The CSV download has them all" : ""),
        List.of(run.isRanking() ? "Place" : "When", "Item", "#People reached"),
        page.picks(),
        pick ->
            List.of(
                run.isRanking() ? whole(pick.step() + 1) : new Phrases(scenario).time(pick.step()),
                pick.label(),
                whole(pick.served())));
  }

  private <T> void add(
      String title, List<String> headings, List<T> rows, Function<T, List<String>> cells) {
    if (!rows.isEmpty()) {
      tables.add(new Report.Table(title, headings, rows.stream().map(cells).toList()));
    }
  }

  private static String part(int shown, long total) {
    return shown < total ? " (the first " + whole(shown) + " of " + whole(total) + ")" : "";
  }

  private static List<String> counts(String name, long all, long leftOut) {
    return List.of(name, whole(all), whole(leftOut), share(leftOut, all));
  }

  private static String share(long part, long all) {
    return all == 0 ? "–" : Figures.percent((double) part / (double) all);
  }

  private static String whole(long count) {
    return Figures.whole((double) count);
  }
}
