package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.model.Utility;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Registry;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Reads a scenario's {@code audience} and {@code details}. */
public final class Audiences {
  public static final Registry<AudienceSource> REGISTRY =
      new Registry<>(AudienceSource.class, "audience");

  /**
   * What an audience adds to a scenario besides the builder's parts.
   *
   * @param start the time of step 0, if the audience's data has one
   * @param completion to be applied to the scenario once it is built
   */
  public record Reading(Optional<String> start, UnaryOperator<Scenario> completion) {}

  private Audiences() {}

  /** All fields of an audience besides {@code type}: the source's own and the shared ones. */
  public static List<Field> fields(AudienceSource source) {
    List<Field> fields = new ArrayList<>(source.takesTiming() ? DemandTiming.fields() : List.of());
    fields.addAll(source.fields());
    fields.add(
        Field.optional(
            "itemDuration",
            Schema.defined("stepDistribution"),
            "The steps that an item fills, unless a table gives its length. Default 1."));
    if (source.takesUtility()) {
      fields.add(
          Field.optional(
              "utility",
              Schema.defined("shortUtility"),
              "The type of utility that each demand gets, made from the items that it likes."));
    }
    fields.add(Telling.FIELD);
    return fields;
  }

  /** The fields of a scenario's {@code details}. */
  public static List<Field> detailsFields() {
    return ItemMetadata.fields();
  }

  /**
   * Whether the audience's {@code utility} needs to know how much each item is liked. A source that
   * knows should then give its demands scores from 0 to 1 in place of likes.
   */
  public static boolean needsStrengths(Node audience) {
    Node utility = audience.get("utility");
    return !(utility.isObject() ? utility.get("type") : utility).textOr("likes").equals("likes");
  }

  /** The default of {@code stepSeconds} that the scenario's audience has, if any. */
  public static OptionalDouble stepSeconds(Node scenario) {
    return scenario.has("audience")
        ? REGISTRY.named(scenario.get("audience").get("type")).stepSeconds()
        : OptionalDouble.empty();
  }

  static Population read(AudienceSource source, Node audience, AudienceContext context) {
    Population read = source.read(audience, context);
    return Registry.isPlugin(source) ? GuardedPopulation.wrap(source, read) : read;
  }

  /** Gives the builder the items and demands that the scenario describes, and what is told. */
  public static Reading read(
      Node scenario, Model model, AudienceContext context, Scenario.Builder builder) {
    Node audience = scenario.get("audience");
    AudienceSource source = REGISTRY.named(audience.get("type"));
    Field.requireOnly(fields(source), audience);
    DemandTiming timing = new DemandTiming(audience, model, context);
    Telling telling = new Telling(scenario, model, context);
    Telling.Split split = telling.split(population(source, scenario, model, context));
    Population population = split.scored();
    if (Population.isEndless(audience.get("items"))) {
      if (model != Model.ITEM_ARRIVING) {
        throw audience.get("items").error("can be endless only when items arrive");
      }
      builder.endlessItems();
    }
    Iterable<Item> items =
        withDurations(
            items(population, scenario, model, context),
            audience.get("itemDuration"),
            model,
            context);
    Population described = population.withItems(items);
    boolean converts = source.takesUtility() && audience.has("utility");
    Function<DemandSpec, Utility> utilityOf =
        converts ? ShortFormUtility.read(audience.get("utility"), described) : DemandSpec::utility;
    Population converted =
        converts ? described.withEach(spec -> spec.mapUtilities(utilityOf)) : described;
    audience
        .locate(() -> builder.items(items))
        .audience(timing.demands(converted), population.size());
    telling.addTo(builder, split);
    return new Reading(
        Optional.ofNullable(population.start()),
        built ->
            (split.hidesTastes() ? built.hidingTastes() : built)
                .withOtherDraws(
                    model == Model.FUNCTION_ARRIVING && OtherDraws.existFor(described)
                        ? new OtherDraws(described, built.history(), utilityOf, timing, context)
                        : null));
  }

  private static Population population(
      AudienceSource source, Node scenario, Model model, AudienceContext context) {
    Node audience = scenario.get("audience");
    Node section = scenario.get("catalog");
    if (!section.isNull() && !source.takesUtility()) {
      throw section.error(
          "cannot go with an audience of type " + source.name() + ", which makes its own items");
    }
    CatalogFile catalog =
        section.isNull()
            ? null
            : CatalogGroups.read(scenario, model, audience.has("itemDuration"), context);
    BiFunction<AudienceSource, Node, Population> reader =
        (kind, node) -> {
          if (catalog != null && kind instanceof TastesAudience.Source) {
            return TastesAudience.read(node, catalog.items(), context);
          }
          if (catalog == null) {
            return read(kind, node, context);
          }
          Population population = read(kind, CatalogAudience.keepingArtists(kind, node), context);
          return CatalogAudience.restrict(population, catalog, section, context.listener());
        };
    // The catalog applies to the audience that brings the items.
    return source instanceof LogAudience && audience.has("tastes")
        ? LogAudience.read(audience, context, reader)
        : reader.apply(source, audience);
  }

  private static Iterable<Item> items(
      Population population, Node scenario, Model model, AudienceContext context) {
    Node details = scenario.get("details");
    if (model == Model.ITEM_ARRIVING && details.has("duration")) {
      throw details.get("duration").error("is not for item-arriving scenarios");
    }
    boolean drawsDurations = scenario.get("audience").has("itemDuration");
    if (!(population.items() instanceof List<Item> listed)) {
      if (!details.isNull()) {
        throw details.error("cannot describe a generated stream of items");
      }
      return population.items();
    }
    List<Item> items =
        new ArrayList<>(
            details.or(listed, node -> ItemMetadata.add(node, listed, drawsDurations, context)));
    if (model == Model.ITEM_ARRIVING) {
      Collections.shuffle(items, new Random(context.hash("item order")));
    }
    return items;
  }

  /** An item's draw depends on its id and the seed alone, and not on the other items. */
  private static Iterable<Item> withDurations(
      Iterable<Item> items, Node node, Model model, AudienceContext context) {
    if (node.isNull()) {
      return items;
    }
    if (model == Model.ITEM_ARRIVING) {
      throw node.error("is not for item-arriving scenarios");
    }
    Distribution durations = Distribution.ofSteps(node, 1, Limits.STEPS, context.steps());
    ToIntFunction<Item> draw = item -> durations.draw(context.random("duration of " + item.id()));
    return StreamSupport.stream(items.spliterator(), false)
        .limit(Limits.CATALOG_ITEMS + 1L)
        .map(item -> item.isTimed() ? item : item.withDuration(draw.applyAsInt(item)))
        .toList();
  }

  /** The scenario's clock, which this field needs for this reason. */
  static StepClock requireClock(StepParser steps, Node field, String reason) {
    String cause = reason + ", so the scenario needs stepSeconds: how long a step lasts";
    return steps.clock().orElseThrow(() -> field.error(cause));
  }

  static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
