package dev.setlist.scenario.audience;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Node;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A list of words that starts close to a keyword and grows more diverse. Tier i is a demand that
 * sees the first i parts of the list, with a weight that falls and a trade-off that rises with i.
 */
final class KeywordAudience {
  static final List<String> FIELDS =
      Audiences.join(
          DataFiles.FIELDS,
          List.of(
              "keyword",
              "length",
              "tiers",
              "tradeoffStep",
              "decay",
              "nearest",
              "bases",
              "shift",
              "encoding"));

  private static final int MOST_TIERS = 100;
  private static final Pattern FRACTION = Pattern.compile("(\\d{1,9}) */ *([1-9]\\d{0,8})");

  private KeywordAudience() {}

  static Population read(Node audience, AudienceContext setting) {
    int length = audience.get("length").countOr(40, 1, Limits.SLOTS);
    int tiers = audience.get("tiers").countOr(Math.min(8, length), 1, Math.min(length, MOST_TIERS));
    double step = audience.get("tradeoffStep").or(1.0 / tiers, KeywordAudience::share);
    if (step * (tiers - 1) > 1 + Limits.ROUNDING) {
      throw audience.get("tradeoffStep").error("would give the last tier a trade-off above 1");
    }
    double decay = audience.get("decay").numberOr(0.5, 0, 1);
    double shift = audience.get("shift").numberOr(0.5, -1, 1);
    int baseCount = audience.get("bases").countOr(100, 1, Limits.BASES);
    int nearest = audience.get("nearest").countOr(10_000, 1, Limits.CATALOG_ITEMS);
    Node keyword = audience.get("keyword");
    TextFile file = Table.decode(setting.files().find(audience), audience.get("encoding"));
    file.doubt("set " + audience.get("encoding").path()).ifPresent(setting.listener()::note);
    WordVectors vectors = new WordVectors(file, setting.listener());
    Embedding query =
        vectors
            .vectorOf(keyword.text())
            .or(() -> vectors.vectorOf(keyword.text().toLowerCase(Locale.ROOT)))
            .orElseThrow(
                () ->
                    keyword.error(file.name() + " has no word " + Spelling.quote(keyword.text())));
    List<Item> words = vectors.nearest(query, nearest);
    List<Embedding> bases =
        setting
            .random("bases")
            .ints(0, words.size())
            .distinct()
            .limit(Math.min(baseCount, words.size()))
            .mapToObj(index -> requireNonNull(words.get(index).vector()))
            .toList();
    List<Population.Member> members = new ArrayList<>();
    for (int tier = 1; tier <= tiers; tier++) {
      int budget = length * tier / tiers;
      Diverse utility = new Diverse(query, bases, Math.min(1, step * (tier - 1)), shift, budget);
      members.add(
          new Population.Member(
              "tier-" + tier, utility, StrictMath.pow(decay, tier), OptionalInt.of(budget)));
    }
    return new Population(words, members);
  }

  /** A number from 0 to 1, which may be written as a fraction. */
  private static double share(Node node) {
    Matcher fraction = FRACTION.matcher(node.text());
    return fraction.matches()
        ? Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2))
        : node.number(0, 1);
  }
}
