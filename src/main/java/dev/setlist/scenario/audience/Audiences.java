package dev.setlist.scenario.audience;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads a scenario's {@code audience} and {@code details}. A new kind is one entry here. */
public final class Audiences {
  private record Kind(List<String> fields, BiFunction<Node, AudienceContext, Population> reader) {}

  private static final Map<String, Kind> KINDS =
      new TreeMap<>(
          Map.of(
              "table",
                  new Kind(join(DemandTiming.FIELDS, TableAudience.FIELDS), TableAudience::read),
              "tastes",
                  new Kind(join(DemandTiming.FIELDS, TastesAudience.FIELDS), TastesAudience::read),
              "network",
                  new Kind(
                      join(DemandTiming.FIELDS, NetworkAudience.FIELDS), NetworkAudience::read),
              "topics",
                  new Kind(join(DemandTiming.FIELDS, TopicsAudience.FIELDS), TopicsAudience::read),
              "judgements",
                  new Kind(
                      join(DemandTiming.FIELDS, JudgementsAudience.FIELDS),
                      JudgementsAudience::read),
              "clicks",
                  new Kind(join(DemandTiming.FIELDS, ClicksAudience.FIELDS), ClicksAudience::read),
              "progressive", new Kind(KeywordAudience.FIELDS, KeywordAudience::read)));

  private Audiences() {}

  /** Gives the builder the items and demands that the scenario describes. */
  public static void read(
      Node scenario, Model model, AudienceContext setting, Scenario.Builder builder) {
    Node audience = scenario.get("audience");
    Kind kind = requireNonNull(KINDS.get(audience.get("type").choice("type", KINDS.keySet())));
    audience.only(join(List.of("type"), kind.fields()));
    DemandTiming attention = new DemandTiming(audience, model, setting);
    Population population = kind.reader().apply(audience, setting);
    if (Population.isEndless(audience.get("items"))) {
      if (model != Model.ITEM_ARRIVING) {
        throw audience.get("items").error("can be endless only when items arrive");
      }
      builder.endlessItems();
    }
    Iterable<Item> items = items(population, scenario.get("details"), model, setting);
    audience
        .locate(() -> builder.items(items))
        .audience(attention.demands(population), population.size());
  }

  private static Iterable<Item> items(
      Population population, Node details, Model model, AudienceContext setting) {
    if (!(population.items() instanceof List<Item> listed)) {
      if (!details.isNull()) {
        throw details.error("cannot describe a generated stream of items");
      }
      return population.items();
    }
    List<Item> items =
        new ArrayList<>(details.or(listed, node -> ItemMetadata.add(node, listed, setting)));
    if (model == Model.ITEM_ARRIVING) {
      Collections.shuffle(items, new Random(setting.hash("item order")));
    }
    return items;
  }

  static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
