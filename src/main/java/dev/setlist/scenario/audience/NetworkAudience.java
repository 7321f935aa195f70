package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Table;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Coverage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Viral marketing: every node of a network is an item that covers its neighbours, and every demand
 * is a campaign that targets a random share of the nodes.
 */
final class NetworkAudience {

  private static final int MAX_EDGES = 100_000_000;

  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<IntArrayList> neighbours = new ArrayList<>();
  private final boolean directed;
  private long edges;

  private NetworkAudience(boolean directed) {
    this.directed = directed;
  }

  static Population read(Node audience, AudienceContext context) {
    long size = audience.get("size").or(100L, node -> Population.count(node, Limits.DEMANDS));
    double share = audience.get("targets").numberOr(0.1, 0, 1);
    if (audience.has("file") && audience.has("nodes")) {
      throw audience.error(
          "give either file, to read an edge list, or nodes, to generate a network");
    }
    NetworkAudience network = new NetworkAudience(audience.get("directed").or(false, Node::flag));
    if (!audience.has("nodes")) {
      network.readEdges(audience, context);
    } else {
      int nodes = audience.get("nodes").count(2, Limits.CATALOG_ITEMS);
      int links =
          audience
              .get("links")
              .countOr(Math.min(3, nodes - 1), 1, Math.min(nodes - 1, MAX_EDGES / nodes));
      network.grow(nodes, links, context.random("network"));
    }
    List<String> names = network.names;
    int targets =
        share == 0 ? 0 : Math.min(names.size(), Math.max(1, (int) (share * names.size())));
    return Population.drawn(
        network.items(),
        size,
        "campaign",
        context,
        chunk -> campaigns(names, targets, chunk.random("targets")));
  }

  private static Supplier<Utility> campaigns(
      List<String> names, int targets, SplittableRandom random) {
    List<String> deck = new ArrayList<>(names);
    return () -> {
      for (int i = 0; i < targets; i++) {
        Collections.swap(deck, i, random.nextInt(i, deck.size()));
      }
      return new Coverage(deck.subList(0, targets));
    };
  }

  private void readEdges(Node audience, AudienceContext context) {
    ColumnRole source =
        ColumnRole.of("source", audience, ColumnRole.Kind.ID, "source src from fromnode id1 node1");
    ColumnRole target =
        ColumnRole.of(
            "target",
            audience,
            ColumnRole.Kind.ID,
            "target dst dest destination to tonode id2 node2");
    Table table = Table.open(context.files().find(audience), audience, List.of(source, target));
    int from = table.column(source);
    int to = table.column(target);
    table.forEach(
        context.listener(),
        row -> {
          if (!link(node(row.cell(from)), node(row.cell(to)))) {
            table.leaveOut("linking a node to itself", 1);
          }
        });
    long distinct = neighbours.stream().mapToLong(near -> new IntOpenHashSet(near).size()).sum();
    table.leaveOut("repeated", edges - (directed ? distinct : distinct / 2));
    table.report(context.listener());
  }

  /** Preferential attachment: each new node links to old ones in proportion to their links. */
  private void grow(int nodes, int links, SplittableRandom random) {
    IntArrayList ends = IntArrayList.of(node("node-1"));
    for (int fresh = 1; fresh < nodes; fresh++) {
      node("node-" + (fresh + 1));
      Set<Integer> chosen = new TreeSet<>();
      while (chosen.size() < Math.min(links, fresh)) {
        chosen.add(fresh <= links ? chosen.size() : ends.getInt(random.nextInt(ends.size())));
      }
      for (int old : chosen) {
        link(old, fresh);
        ends.add(old);
        ends.add(fresh);
      }
    }
  }

  private int node(String name) {
    int number = numbers.getOrDefault(name, names.size());
    if (number == names.size()) {
      Limits.check("the number of nodes", number + 1L, 0, Limits.CATALOG_ITEMS);
      numbers.put(name, number);
      names.add(name);
      neighbours.add(new IntArrayList());
    }
    return number;
  }

  private boolean link(int from, int to) {
    if (from == to) {
      return false;
    }
    Limits.check("the number of edges", ++edges, 0, MAX_EDGES);
    neighbours.get(from).add(to);
    if (!directed) {
      neighbours.get(to).add(from);
    }
    return true;
  }

  private List<Item> items() {
    List<Item> items = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      IntStream near = neighbours.get(node).intStream().sorted().distinct();
      items.add(Item.of(names.get(node)).withCovers(near.mapToObj(names::get).toList()));
    }
    return items;
  }

  /** The service that makes this audience available to scenarios. */
  public static final class Source extends AbstractExtension implements AudienceSource {
    public Source() {
      super(
          "network",
          "campaigns on a network whose nodes cover their neighbours",
          "{type: network, nodes: 30, size: 5}");
    }

    @Override
    public List<Field> fields() {
      return DataFiles.tableFields(
          /* required= */ false,
          Population.sizeField(/* required= */ false),
          Field.optional(
              "directed", Schema.FLAG, "Whether an edge reaches one way only. Default false."),
          ColumnRole.field("source", "The column that edges start at."),
          ColumnRole.field("target", "The column that edges end at."),
          Field.optional(
              "nodes",
              Schema.wholeNumber(2, Limits.CATALOG_ITEMS),
              "Generates a network of this size, in place of a file."),
          Field.optional(
              "links",
              Schema.wholeNumber(1, Limits.STEPS),
              "The links that each generated node makes. Default 3."),
          Field.optional(
              "targets",
              Schema.number(0, 1),
              "The share of nodes that a demand targets. Default 0.1."));
    }

    @Override
    public boolean takesUtility() {
      return false;
    }

    @Override
    public Population read(Node audience, AudienceContext context) {
      return NetworkAudience.read(audience, context);
    }
  }
}
