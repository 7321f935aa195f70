package dev.setlist.scenario.audience;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Scores;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A list of words that starts close to a keyword and grows more diverse. Tier i is a demand that
 * sees the first i parts of the list, with a weight that falls and a trade-off that rises with i.
 */
public final class KeywordAudience extends AbstractExtension implements AudienceSource {

  private static final int MAX_TIERS = 100;
  private static final Pattern FRACTION = Pattern.compile("(\\d{1,9}) */ *([1-9]\\d{0,8})");

  public KeywordAudience() {
    super(
        "progressive",
        "a list of words that grows more diverse, from GloVe or word2vec text",
        "{type: progressive, file: words.txt, keyword: jazz, length: 3}");
  }

  @Override
  public Map<String, String> exampleFiles() {
    return Map.of("words.txt", "jazz 1 0\nswing 0.9 0.2\nblues 0.7 0.6\nfolk 0.1 1\n");
  }

  @Override
  public List<Field> fields() {
    return DataFiles.fields(
        /* required= */ true,
        Field.required("keyword", Schema.ID, "The word that the list starts near."),
        Field.optional(
            "length", Schema.wholeNumber(1, Limits.SLOTS), "The length of the list. Default 40."),
        Field.optional(
            "tiers", Schema.wholeNumber(1, 100), "How many demands share the list. Default 8."),
        Field.optional(
            "tradeoffStep",
            Schema.anyOf(Schema.number(0, 1), Schema.TEXT),
            "How much the trade-off rises from tier to tier, such as 1/40. Default 1/tiers."),
        Field.optional(
            "decay",
            Schema.number(0, 1),
            "Each tier's weight divided by the previous tier's. Default 0.5."),
        Field.optional(
            "nearest",
            Schema.wholeNumber(1, Limits.CATALOG_ITEMS),
            "How many words are candidates. Default 10000."),
        Field.optional(
            "bases",
            Schema.wholeNumber(1, Limits.BASES),
            "How many candidates diversity is measured against. Default 100."),
        Field.optional("shift", Schema.number(-1, 1), "Subtracted from each cosine. Default 0.5."),
        Table.ENCODING);
  }

  @Override
  public boolean takesTiming() {
    return false;
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    int length = audience.get("length").countOr(40, 1, Limits.SLOTS);
    int tiers = audience.get("tiers").countOr(Math.min(8, length), 1, Math.min(length, MAX_TIERS));
    double step = audience.get("tradeoffStep").or(1.0 / tiers, KeywordAudience::share);
    if (step * (tiers - 1) > 1 + Limits.ROUNDING) {
      throw audience.get("tradeoffStep").error("would give the last tier a trade-off above 1");
    }
    double decay = audience.get("decay").numberOr(0.5, 0, 1);
    double shift = audience.get("shift").numberOr(0.5, -1, 1);
    int baseCount = audience.get("bases").countOr(100, 1, Limits.BASES);
    int nearest = audience.get("nearest").countOr(10_000, 1, Limits.CATALOG_ITEMS);
    Node keyword = audience.get("keyword");
    TextFile file = Table.decode(context.files().find(audience), audience.get("encoding"));
    file.doubt("set " + audience.get("encoding").path()).ifPresent(context.listener()::note);
    WordVectors vectors = new WordVectors(file, context.listener());
    String word = keyword.text();
    Embedding query =
        vectors
            .vectorOf(word)
            .or(() -> vectors.vectorOf(word.toLowerCase(Locale.ROOT)))
            .orElseThrow(() -> keyword.error(file.name() + " has no word " + Spelling.quote(word)));
    List<Item> words = vectors.nearest(query, nearest);
    List<Embedding> bases =
        context
            .random("bases")
            .ints(0, words.size())
            .distinct()
            .limit(Math.min(baseCount, words.size()))
            .mapToObj(index -> requireNonNull(words.get(index).vector()))
            .toList();
    Utility similarities = audience.has("utility") ? similarities(words, query, shift) : null;
    List<DemandSpec> specs = new ArrayList<>();
    for (int tier = 1; tier <= tiers; tier++) {
      int budget = length * tier / tiers;
      Utility utility =
          similarities != null
              ? similarities
              : new Diverse(query, bases, Math.min(1, step * (tier - 1)), shift, budget);
      specs.add(
          new DemandSpec(
              "tier-" + tier, utility, StrictMath.pow(decay, tier), OptionalInt.of(budget)));
    }
    return new Population(words, specs);
  }

  /** The words whose cosine to the keyword is above the shift, scored by that margin up to 1. */
  private static Scores similarities(List<Item> words, Embedding query, double shift) {
    Map<String, Double> scores = new LinkedHashMap<>();
    for (Item word : words) {
      double margin = requireNonNull(word.vector()).cosine(query) - shift;
      if (margin > 0) {
        scores.put(word.id(), Math.min(1, margin));
      }
    }
    return new Scores(scores);
  }

  /** A number from 0 to 1, which may be written as a fraction. */
  private static double share(Node node) {
    Matcher fraction = FRACTION.matcher(node.text());
    return fraction.matches()
        ? Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2))
        : node.number(0, 1);
  }
}
