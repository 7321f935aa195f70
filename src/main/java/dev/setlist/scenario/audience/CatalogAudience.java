package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.scenario.table.InteractionTable;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.Track;
import dev.setlist.scenario.track.TrackMatcher;
import dev.setlist.spi.Node;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Restricts an audience to a catalog, and makes its demands name items by the catalog's ids. */
final class CatalogAudience {
  /** The catalog's id for each of the audience's ids that has one. */
  private final Map<String, String> ids = new HashMap<>();

  private final Node place;

  private CatalogAudience(Node place) {
    this.place = place;
  }

  static Population restrict(
      Population population, CatalogFile catalog, Node place, LoadListener listener) {
    CatalogAudience audience = new CatalogAudience(place);
    if (!(population.items() instanceof List<Item> named)) {
      throw audience.unfit();
    }
    TrackMatcher matcher = new TrackMatcher(catalog.items(), null);
    for (Item item : named) {
      matcher
          .match(Track.of(0, item.id()))
          .ifPresent(track -> audience.ids.put(item.id(), track.id()));
    }
    String matches = catalog.name() + ": " + matcher.describe("liked items", "a track");
    if (matcher.matched() == 0 && !named.isEmpty()) {
      Item first = catalog.items().get(0);
      throw new BadInputException(
          matches
              + ". The tracks have ids such as "
              + Spelling.quote(first.id())
              + " and names such as "
              + Spelling.quote(first.label()));
    }
    listener.note(matches + (matcher.missed() == 0 ? "" : ". Likes of those are left out"));
    Population restricted =
        population
            .withItems(catalog.items())
            .withUtilities(spec -> audience.rename(spec.utility()));
    // Draw one demand now, so that an unfit audience is refused before the run.
    restricted.first();
    return restricted;
  }

  private Utility rename(Utility utility) {
    if (utility instanceof Likes likes) {
      return new Likes(
          likes.items().stream().map(ids::get).filter(Objects::nonNull).distinct().toList());
    }
    if (!(utility instanceof Scores scores)) {
      throw unfit();
    }
    Map<String, Double> renamed = new LinkedHashMap<>();
    for (int position = 0; position < scores.items().size(); position++) {
      String id = ids.get(scores.items().get(position));
      if (id != null) {
        renamed.merge(id, scores.worth(position), Math::max);
      }
    }
    return new Scores(renamed);
  }

  private BadInputException unfit() {
    return place.error("needs an audience whose demands like or score items");
  }

  /** A bare title could match another artist's track, so a table's ids keep their artists. */
  static Node keepingArtists(AudienceSource source, Node audience) {
    String field = InteractionTable.WITH_ARTIST.name();
    return source.fields().contains(InteractionTable.WITH_ARTIST) && !audience.has(field)
        ? audience.with(List.of(field), Node.valueAt("catalog", true))
        : audience;
  }
}
