package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.scenario.audience.DemandSpec.Stay;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.table.Visits;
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
import java.util.OptionalInt;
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
        DataFiles.fields(
            /* required= */ true,
            Field.optional(
                "gap",
                Schema.defined("steps"),
                "A longer pause between a user's rows starts a new visit. Default 30m."),
            Field.optional(
                "tastes",
                Schema.defined("audience"),
                "For a log with no items: another audience, whose tastes the listeners get."),
            DemandTiming.PATIENCE),
        InteractionTable.fields(InteractionTable.Use.LOG));
  }

  /** The audience's {@code gap}, which is a length of time or a number of steps. */
  public static long gapMicros(Node audience, StepParser steps) {
    Node gap = audience.has("gap") ? audience.get("gap") : Node.valueAt("gap", DEFAULT_GAP);
    BigDecimal seconds =
        StepParser.seconds(gap)
            .orElseGet(
                () -> BigDecimal.valueOf(steps.requireClock(gap).seconds(steps.count(gap, 0))));
    return seconds.movePointRight(6).min(MAX_MICROS).longValue();
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    return read(audience, context, (source, node) -> Audiences.read(source, node, context));
  }

  /** Reads the log, and its {@code tastes} with this reader. */
  static Population read(
      Node audience, AudienceContext context, BiFunction<AudienceSource, Node, Population> reader) {
    long gap = gapMicros(audience, context.steps());
    BorrowedTastes borrowed = audience.has("tastes") ? new BorrowedTastes(audience, context) : null;
    InteractionTable table =
        InteractionTable.open(
            context.files().find(audience),
            audience,
            borrowed == null ? InteractionTable.Use.LOG : InteractionTable.Use.STAYS);
    Visits visits = Visits.read(table, gap, context.listener());
    BigDecimal stepMicros =
        BigDecimal.valueOf(context.steps().requireClock(audience).stepSeconds()).movePointRight(6);
    LongUnaryOperator step =
        micros -> BigDecimal.valueOf(micros).divide(stepMicros, 0, RoundingMode.FLOOR).longValue();
    requireWithinLimits(audience, visits, step.applyAsLong(visits.spanMicros()) + 1);

    List<String> ids = visits.users().stream().map(Visits.User::id).toList();
    Population tastes =
        borrowed != null
            ? borrowed.lendTo(ids, reader)
            : Population.of(
                visits.users().stream()
                    .map(user -> new DemandSpec(user.id(), new Likes(user.items())))
                    .toList());
    List<DemandSpec> users = tastes.listDemands();
    Function<Visits.Visit, DemandSpec> demand =
        visit -> {
          DemandSpec user = users.get(visit.user());
          String id = ids.get(visit.user()) + "#" + visit.number();
          Stay stay = new Stay(step.applyAsLong(visit.first()), step.applyAsLong(visit.last()) + 1);
          return new DemandSpec(id, user.utility(), user.weight(), OptionalInt.empty(), stay);
        };
    return new Population(
        tastes.items(),
        visits.size(),
        chunk -> visits.stream().map(demand).iterator(),
        visits.start());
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
