package dev.setlist.scenario.audience;

import dev.setlist.model.Demand;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a population's specs into demands, by drawing their budgets, arrivals, stays and patience.
 */
final class DemandTiming {
  static final Field PATIENCE =
      Field.optional(
          "patience",
          Schema.defined("stepDistribution"),
          "A demand leaves after this many steps in a row that give it nothing.");

  private final Node audience;
  private final Model model;
  private final AudienceContext context;

  /** Null if demands have no budget. */
  private final @Nullable Distribution budget;

  private final @Nullable Distribution patience;
  private final @Nullable Distribution stay;
  private final int slotsToChooseFrom;

  DemandTiming(Node audience, Model model, AudienceContext context) {
    this.audience = audience;
    this.model = model;
    this.context = context;
    boolean itemsArrive = model == Model.ITEM_ARRIVING;
    for (String field : itemsArrive ? List.of("stay", "patience", "arrivals") : List.of("slots")) {
      if (audience.has(field)) {
        throw audience.get(field).error("is not for " + model.id() + " scenarios");
      }
    }
    slotsToChooseFrom = audience.get("slots").countOr(0, 1, Limits.SLOTS);
    int most =
        slotsToChooseFrom > 0 ? slotsToChooseFrom : itemsArrive ? Limits.SLOTS : Limits.STEPS;
    budget = readBudget(most);
    stay = readSteps("stay");
    patience = readSteps("patience");
  }

  private @Nullable Distribution readBudget(int max) {
    Node node = audience.get("budget");
    if (node.isNull()) {
      if (context.steps().clock().isPresent() && audience.has("stay")) {
        context.note(
            "the default budget of 1 to 100 steps cuts longer stays short; set audience.budget"
                + " to none if demands announce no budget");
      }
      return Distribution.uniform(1, Math.min(100, max));
    }
    if (!node.written().equals("none")) {
      return Distribution.ofSteps(node, 0, max, context.steps());
    }
    if (model == Model.ITEM_ARRIVING) {
      throw node.error("none is not for item-arriving scenarios");
    }
    if (!audience.has("stay")) {
      throw node.error("is none, so the audience needs a stay: how long a demand remains at most");
    }
    return null;
  }

  private @Nullable Distribution readSteps(String field) {
    return audience.has(field)
        ? Distribution.ofSteps(audience.get(field), 0, Limits.STEPS, context.steps())
        : null;
  }

  static List<Field> fields() {
    return List.of(
        Field.optional(
            "budget",
            Schema.anyOf(Schema.defined("stepDistribution"), Schema.choice("none")),
            "The steps or slots that a demand sees, or none if it does not say. Default: uniform"
                + " from 1 to 100."),
        Field.optional(
            "stay",
            Schema.defined("stepDistribution"),
            "The steps after which a demand leaves unannounced, if that is before its budget"
                + " ends."),
        PATIENCE,
        Field.optional(
            "arrivals", Schema.defined("arrivals"), "When demands arrive. Default: uniform."),
        Field.optional(
            "draw",
            Schema.wholeNumber(0, Integer.MAX_VALUE),
            "With another number than 0, the same people come in another order, at other times."),
        Field.optional(
            "slots",
            Schema.wholeNumber(1, Limits.SLOTS),
            "When items arrive: each demand sees a random few of this many slots, as many as its"
                + " budget."));
  }

  Iterable<Demand> demands(Population population) {
    boolean endless = population.size() == Scenario.ENDLESS;
    if (endless && model == Model.ITEM_ARRIVING) {
      throw audience.get("size").error("cannot be endless when items arrive");
    }
    ArrivalModel arrivals =
        model == Model.ITEM_ARRIVING
            ? random -> () -> 0
            : ArrivalModel.read(audience.get("arrivals"), population.size(), context.steps());
    int longestStay = Objects.requireNonNull(budget == null ? stay : budget).max();
    int draw = audience.get("draw").countOr(0, 0, Integer.MAX_VALUE);
    if (endless && draw > 0) {
      throw audience.get("draw").error("is not for an endless audience; change the seed");
    }
    AudienceContext own = context.inChunk(-draw);
    LongSupplier rehearsal = arrivals.start(own.random("arrivals"));
    for (int i = 0; i < (endless ? 1 : population.size()); i++) {
      if (rehearsal.getAsLong() + longestStay > Limits.STEPS) {
        throw audience.error(
            String.format(
                Locale.ROOT,
                "the run would pass the limit of %,d steps; raise the arrival rate or lower the"
                    + " budgets",
                Limits.STEPS));
      }
    }
    if (draw > 0) {
      return () ->
          inOtherOrder(population, own)
              .map(timer(own, arrivals.start(own.random("arrivals"))))
              .iterator();
    }
    return endless
        ? inChunks(population)
        : () -> draw(population, 0, arrivals.start(context.random("arrivals")));
  }

  /** People whose stays are given must keep their order, which is that of arrival. */
  private static Stream<DemandSpec> inOtherOrder(Population population, AudienceContext context) {
    List<DemandSpec> people = population.listDemands();
    if (people.stream().allMatch(spec -> spec.stay() == null)) {
      Collections.shuffle(people, new Random(context.hash("order of people")));
    }
    return people.stream();
  }

  private ChunkedSequence<Demand> inChunks(Population population) {
    RateCurve curve = RateCurves.read(audience.get("arrivals"), context.steps());
    return new ChunkedSequence<>(
        (chunk, time) -> {
          ArrivalProcess process =
              ArrivalProcess.poisson(curve, context.inChunk(chunk).random("arrivals"));
          process.startAt(time.steps);
          return draw(
              population,
              chunk,
              () -> {
                long step = process.next(Limits.STEPS + 1L);
                time.steps = (double) step + process.shareOfStep();
                return step;
              });
        });
  }

  /**
   * Gives people who stand in for the population their own budgets, arrivals and stays.
   *
   * @param chunk a spare one, whose random numbers are used
   */
  Stream<Demand> drawOthers(Population population, Iterator<DemandSpec> specs, long chunk) {
    AudienceContext spare = context.inChunk(chunk);
    LongSupplier arrivals =
        ArrivalModel.read(audience.get("arrivals"), population.size(), context.steps())
            .start(spare.random("arrivals"));
    return Population.stream(specs)
        .map(timer(spare, arrivals))
        .takeWhile(demand -> demand.end() <= Limits.STEPS && demand.arrival() <= Limits.STEPS);
  }

  private Iterator<Demand> draw(Population population, long chunk, LongSupplier arrivals) {
    Iterator<DemandSpec> specs = population.demands().apply(chunk);
    Function<DemandSpec, Demand> timer = timer(context.inChunk(chunk), arrivals);
    return Population.numbered(chunk, population.size(), number -> timer.apply(specs.next()));
  }

  private Function<DemandSpec, Demand> timer(AudienceContext chunk, LongSupplier arrivals) {
    SplittableRandom budgets = chunk.random("budgets");
    SplittableRandom stays = chunk.random("stays");
    SplittableRandom patiences = chunk.random("patience");
    return spec -> {
      Demand placed = place(spec, arrivals, budgets, stays);
      Demand demand = spec.told() == null ? placed : placed.withTold(spec.told());
      return patience == null ? demand : demand.withPatience(patience.draw(patiences));
    };
  }

  private Demand place(
      DemandSpec spec, LongSupplier arrivals, SplittableRandom budgets, SplittableRandom stays) {
    DemandSpec.Stay known = spec.stay();
    if (known == null && budget == null && spec.budget().isEmpty()) {
      long arrival = arrivals.getAsLong();
      known = new DemandSpec.Stay(arrival, arrival + Objects.requireNonNull(stay).draw(stays));
    }
    if (known != null) {
      return Demand.withoutBudget(spec.id(), spec.utility())
          .withWeight(spec.weight())
          .arrivingAt(known.arrival())
          .leavingAt(known.leaves());
    }
    int steps = spec.budget().orElseGet(() -> Objects.requireNonNull(budget).draw(budgets));
    if (slotsToChooseFrom > 0) {
      int[] slots =
          stays
              .ints(0, slotsToChooseFrom)
              .distinct()
              .limit(Math.min(steps, slotsToChooseFrom))
              .toArray();
      return Demand.inSlots(spec.id(), slots, spec.utility()).withWeight(spec.weight());
    }
    Demand demand =
        Demand.of(spec.id(), steps, spec.utility())
            .withWeight(spec.weight())
            .arrivingAt(arrivals.getAsLong());
    int stayed = stay == null ? steps : stay.draw(stays);
    return stayed < steps ? demand.leavingAt(demand.arrival() + stayed) : demand;
  }
}
