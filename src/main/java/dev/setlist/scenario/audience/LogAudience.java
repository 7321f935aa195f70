package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.audience.DemandSpec.Stay;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.table.Visits;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import dev.setlist.utility.Likes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/** The audience that a log records: each visit is a demand that comes and goes when it did. */
public final class LogAudience extends AbstractExtension implements AudienceSource {
  private static final String DEFAULT_GAP = "30m";
  private static final BigDecimal MAX_MICROS = BigDecimal.valueOf(Long.MAX_VALUE);

  public LogAudience() {
    super(
        "log",
        "the visits in a log of user, item and time, arriving and leaving when they did",
        "{type: log, file: views.csv, gap: 30m}");
  }

  @Override
  public Map<String, String> exampleFiles() {
    return Map.of(
        "views.csv",
        """
        user,item,time
        ann,a,2026-03-01T18:00Z
        bo,b,2026-03-01T18:05Z
        ann,b,2026-03-01T18:10Z
        """);
  }

  @Override
  public boolean takesTiming() {
    return false;
  }

  @Override
  public OptionalDouble stepSeconds() {
    return OptionalDouble.of(60);
  }

  @Override
  public List<Field> fields() {
    return Audiences.join(
        DataFiles.historyFields(
            Field.optional(
                "gap",
                Schema.defined("steps"),
                "A longer pause between a user's rows starts a new visit. Default 30m."),
            Field.optional(
                "holdOut",
                Schema.defined("steps"),
                "Only the visits of this last part, such as 7d, are scored. Policies are told what"
                    + " came before it."),
            Field.optional(
                "tastes",
                Schema.defined("audience"),
                "For a log with no items: another audience, whose tastes the listeners get."),
            DemandTiming.PATIENCE),
        InteractionTable.fields(InteractionTable.Use.LOG));
  }

  /** The audience's {@code gap}, which is a length of time or a number of steps. */
  private static long gapMicros(Node audience, StepParser steps) {
    Node gap = audience.has("gap") ? audience.get("gap") : Node.valueAt("gap", DEFAULT_GAP);
    return micros(gap, steps).longValue();
  }

  private static long holdOutMicros(Node holdOut, StepParser steps) {
    if (holdOut.isNull()) {
      return Visits.WHOLE;
    }
    if (StepParser.seconds(holdOut).isEmpty() && !holdOut.written().matches("\\d+")) {
      throw holdOut.error(
          "must be a length of time such as 7d or 12h, not " + Spelling.quote(holdOut.written()));
    }
    long micros = micros(holdOut, steps).setScale(0, RoundingMode.CEILING).longValue();
    if (micros == 0) {
      throw holdOut.error("must be above 0; to score the whole log, leave it out");
    }
    return micros;
  }

  private static BigDecimal micros(Node length, StepParser steps) {
    return StepParser.seconds(length)
        .orElseGet(
            () -> BigDecimal.valueOf(steps.requireClock(length).seconds(steps.count(length, 0))))
        .movePointRight(6)
        .min(MAX_MICROS);
  }

  /** Reads the visits with the audience's gap and hold-out, which must leave some before it. */
  public static Visits readVisits(
      InteractionTable table, Node audience, StepParser steps, LoadListener listener) {
    Node holdOut = audience.get("holdOut");
    Visits visits =
        Visits.read(table, gapMicros(audience, steps), holdOutMicros(holdOut, steps), listener);
    if (!holdOut.isNull() && visits.earlier().findAny().isEmpty()) {
      throw holdOut.error(
          String.format(
              Locale.ROOT,
              "%s leaves nothing before it, since the log's rows start within %,.1f hours; give a"
                  + " shorter one",
              holdOut.written(),
              visits.latestStart() / 3.6e9));
    }
    return visits;
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    return read(audience, context, (source, node) -> Audiences.read(source, node, context));
  }

  /** Reads the log, and its {@code tastes} with this reader. */
  static Population read(
      Node audience, AudienceContext context, BiFunction<AudienceSource, Node, Population> reader) {
    BorrowedTastes borrowed = audience.has("tastes") ? new BorrowedTastes(audience, context) : null;
    InteractionTable table =
        InteractionTable.open(
            context.files().find(audience),
            audience,
            borrowed == null ? InteractionTable.Use.LOG : InteractionTable.Use.STAYS);
    Visits visits = readVisits(table, audience, context.steps(), context.listener());
    BigDecimal stepMicros =
        BigDecimal.valueOf(context.steps().requireClock(audience).stepSeconds()).movePointRight(6);
    LongUnaryOperator step =
        micros -> BigDecimal.valueOf(micros).divide(stepMicros, 0, RoundingMode.FLOOR).longValue();
    requireWithinLimits(audience, visits, step.applyAsLong(visits.spanMicros()) + 1);

    boolean holdsOut = audience.has("holdOut");
    List<String> ids = visits.users().stream().map(Visits.User::id).toList();
    Population tastes =
        borrowed != null
            ? borrowed.lendTo(ids, reader)
            : Population.of(visits.users().stream().map(user -> spec(user, holdsOut)).toList());
    List<DemandSpec> users = tastes.listDemands();
    Function<Visits.Visit, DemandSpec> demand =
        visit -> {
          long leaves = Math.min(step.applyAsLong(visit.last()) + 1, Limits.STEPS);
          Stay stay = new Stay(step.applyAsLong(visit.first()), leaves);
          return users.get(visit.user()).visiting(ids.get(visit.user()), visit.number(), stay);
        };
    Population.Past past = null;
    if (holdsOut) {
      long length = holdOutMicros(audience.get("holdOut"), context.steps());
      Stretches stretches = new Stretches(visits, length);
      past =
          new Population.Past(
              users.stream()
                  .filter(user -> user.told() != null && !DemandSpec.STRANGER.equals(user.told()))
                  .map(DemandSpec::asKnown)
                  .toList(),
              number -> stretches.visits(number).map(demand));
    }
    return new Population(
        tastes.items(),
        visits.size(),
        chunk -> visits.stream().map(demand).iterator(),
        visits.start(),
        /* generated= */ false,
        past);
  }

  private static DemandSpec spec(Visits.User user, boolean holdsOut) {
    return new DemandSpec(user.id(), new Likes(user.items()))
        .withTold(holdsOut ? new Likes(user.earlierItems()) : null);
  }

  private static void requireWithinLimits(Node audience, Visits visits, long steps) {
    audience.locate(
        () ->
            Limits.check(
                "the number of visits (a longer gap gives fewer)",
                visits.size(),
                0,
                Limits.DEMANDS));
    if (steps > Limits.STEPS) {
      throw audience.error(
          String.format(
              Locale.ROOT,
              "the log spans %,d steps, and a run may have %,d; raise stepSeconds, or mend a stray"
                  + " time",
              steps,
              Limits.STEPS));
    }
  }
}
