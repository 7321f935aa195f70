package dev.setlist.scenario.audience;

import dev.setlist.model.Demand;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.Node;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the members of a population into demands, by drawing when each of them pays attention. */
final class DemandTiming {
  static final List<String> FIELDS = List.of("budget", "stay", "arrivals", "slots");

  private final Node audience;
  private final Model model;
  private final AudienceContext setting;
  private final Distribution budget;
  private final @Nullable Distribution stay;
  private final int slotsToChooseFrom;

  DemandTiming(Node audience, Model model, AudienceContext setting) {
    this.audience = audience;
    this.model = model;
    this.setting = setting;
    boolean itemsArrive = model == Model.ITEM_ARRIVING;
    for (String field : itemsArrive ? List.of("stay", "arrivals") : List.of("slots")) {
      if (audience.has(field)) {
        throw audience.get(field).error("is not for " + model.id() + " scenarios");
      }
    }
    slotsToChooseFrom = audience.get("slots").countOr(0, 1, Limits.SLOTS);
    int most =
        slotsToChooseFrom > 0 ? slotsToChooseFrom : itemsArrive ? Limits.SLOTS : Limits.STEPS;
    budget =
        audience
            .get("budget")
            .or(
                Distribution.uniform(1, Math.min(100, most)),
                node -> Distribution.read(node, most));
    stay = audience.has("stay") ? Distribution.read(audience.get("stay"), Limits.STEPS) : null;
  }

  Iterable<Demand> demands(Population population) {
    boolean endless = population.size() == Scenario.ENDLESS;
    if (endless && model == Model.ITEM_ARRIVING) {
      throw audience.get("size").error("cannot be endless when items arrive");
    }
    ArrivalModel arrivals =
        model == Model.ITEM_ARRIVING
            ? random -> () -> 0
            : ArrivalModel.read(audience.get("arrivals"), population.size());
    LongSupplier rehearsal = arrivals.start(setting.random("arrivals"));
    for (int i = 0; i < (endless ? 1 : population.size()); i++) {
      if (rehearsal.getAsLong() + budget.max() > Limits.STEPS) {
        throw audience.error(
            String.format(
                Locale.ROOT,
                "the run would pass the limit of %,d steps; raise the arrival rate or lower the"
                    + " budgets",
                Limits.STEPS));
      }
    }
    return endless
        ? inChapters(population)
        : () -> draw(population, 0, arrivals.start(setting.random("arrivals")));
  }

  private ChunkedSequence<Demand> inChapters(Population population) {
    RateCurve curve = ArrivalModel.curve(audience.get("arrivals"));
    return new ChunkedSequence<>(
        (chapter, time) -> {
          ArrivalProcess process =
              ArrivalProcess.poisson(curve, setting.inChapter(chapter).random("arrivals"));
          process.startAt(time.steps);
          return draw(
              population,
              chapter,
              () -> {
                long step = process.next(Limits.STEPS + 1L);
                time.steps = (double) step + process.shareOfStep();
                return step;
              });
        });
  }

  private Iterator<Demand> draw(Population population, long chapter, LongSupplier arrivals) {
    Iterator<Population.Member> members = population.members().apply(chapter);
    SplittableRandom budgets = setting.inChapter(chapter).random("budgets");
    SplittableRandom stays = setting.inChapter(chapter).random("stays");
    return Population.numbered(
        chapter,
        population.size(),
        number -> {
          Population.Member member = members.next();
          int steps = member.budget().orElseGet(() -> budget.draw(budgets));
          if (slotsToChooseFrom > 0) {
            int[] slots =
                stays
                    .ints(0, slotsToChooseFrom)
                    .distinct()
                    .limit(Math.min(steps, slotsToChooseFrom))
                    .toArray();
            return Demand.inSlots(member.id(), slots, member.utility()).withWeight(member.weight());
          }
          Demand demand =
              Demand.of(member.id(), steps, member.utility())
                  .withWeight(member.weight())
                  .arrivingAt(arrivals.getAsLong());
          int stayed = stay == null ? steps : stay.draw(stays);
          return stayed < steps ? demand.leavingAt(demand.arrival() + stayed) : demand;
        });
  }
}
