package dev.setlist.policy.online;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import java.util.List;
import java.util.Optional;

/**
 * A told utility of any type, read as a list of likes.
 *
 * @param ids the items that it names, if it names any
 * @param length how many likes it amounts to: 0 for a stranger
 * @param worth the sum of their gains, with weight; or 0 if no item so far gains
 */
record ToldList(List<String> ids, double length, double worth) {
  static ToldList of(Demand told, Gains offer) {
    double sum = 0;
    for (double gain : offer.values()) {
      sum += gain;
    }
    Optional<List<String>> named = told.utility().namedItems();
    if (named.isPresent()) {
      // Named items that are not available yet are taken to gain as much as the others.
      int length = named.get().size();
      int offered = Math.max(1, offer.keys().length);
      return new ToldList(named.get(), length, sum * length / offered);
    }
    double squares = 0;
    for (double gain : offer.values()) {
      squares += gain > 0 ? (gain / sum) * (gain / sum) : 0;
    }
    return new ToldList(List.of(), sum > 0 ? 1 / squares : 1, sum);
  }
}
