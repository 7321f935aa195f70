package dev.setlist.scenario.explicit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual body of posted demands straight from its tokens, without a tree: strict JSON,
 * with {@code likes} or {@code coverage}. It gives up on anything else, including every fault, so
 * {@link ExplicitReader} alone defines the format and words the errors.
 */
public final class PlainDemands {
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(JsonFactory.Feature.INTERN_FIELD_NAMES).build();
  private static final long ABSENT = -1;

  /** Makes the caller's value of a demand. */
  public interface Maker<T> {
    T make(Demand demand, boolean hasArrival);
  }

  /** The body is not of the usual kind. */
  private static final class NotPlain extends IOException {
    private static final long serialVersionUID = 1L;

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }

  private final JsonParser json;
  private final List<String> names = new ArrayList<>();
  private @Nullable String id;
  private @Nullable Utility utility;
  private long arrival;
  private long budget;
  private long leaves;
  private long patience;
  private double weight;

  private PlainDemands(JsonParser json) {
    this.json = json;
  }

  /**
   * Returns the demands of one object or an array, or empty if the general reader must read them.
   */
  public static <T> Optional<List<T>> read(byte[] body, Maker<T> maker) {
    if (!isUtf8(body)) {
      return Optional.empty();
    }
    try (JsonParser json = JSON.createParser(body)) {
      PlainDemands reader = new PlainDemands(json);
      List<T> demands = new ArrayList<>();
      if (json.nextToken() == JsonToken.START_ARRAY) {
        while (json.nextToken() != JsonToken.END_ARRAY) {
          demands.add(reader.demand(maker));
        }
      } else {
        demands.add(reader.demand(maker));
      }
      return json.nextToken() == null ? Optional.of(demands) : Optional.empty();
    } catch (IOException | BadInputException notPlain) {
      return Optional.empty();
    }
  }

  /** Jackson decodes some bytes that are not UTF-8, and takes zero bytes as a sign of UTF-16. */
  private static boolean isUtf8(byte[] body) {
    int all = 0;
    for (byte each : body) {
      all |= each - 1;
    }
    if (all >= 0) {
      return true;
    }
    String text = new String(body, UTF_8);
    return text.indexOf(0) < 0 && Arrays.equals(text.getBytes(UTF_8), body);
  }

  private <T> T demand(Maker<T> maker) throws IOException {
    require(json.currentToken() == JsonToken.START_OBJECT);
    id = null;
    utility = null;
    arrival = ABSENT;
    budget = ABSENT;
    leaves = ABSENT;
    patience = ABSENT;
    weight = ABSENT;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      readField(field);
    }
    if (id == null || utility == null) {
      throw new NotPlain();
    }
    Demand demand =
        budget == ABSENT ? Demand.withoutBudget(id, utility) : Demand.of(id, (int) budget, utility);
    demand = arrival == ABSENT ? demand : demand.arrivingAt(arrival);
    demand = leaves == ABSENT ? demand : demand.leavingAt(leaves);
    demand = patience == ABSENT ? demand : demand.withPatience((int) patience);
    return maker.make(weight == ABSENT ? demand : demand.withWeight(weight), arrival != ABSENT);
  }

  private void readField(String field) throws IOException {
    switch (field) {
      case "id" -> {
        require(id == null);
        id = text();
      }
      case "utility" -> {
        require(utility == null);
        utility = utility();
      }
      case "arrival" -> arrival = count(arrival);
      case "budget" -> budget = count(budget);
      case "leaves" -> leaves = count(leaves);
      case "patience" -> patience = count(patience);
      case "weight" -> {
        require(
            weight == ABSENT
                && json.nextToken().isNumeric()
                && json.getTextLength() < Double.SIZE
                && json.getDoubleValue() > 0);
        weight = json.getDoubleValue();
      }
      default -> throw new NotPlain();
    }
  }

  private Utility utility() throws IOException {
    require(json.nextToken() == JsonToken.START_OBJECT);
    String type = null;
    String list = null;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      if (type == null && field.equals("type")) {
        type = text();
      } else {
        require(list == null);
        list = field;
        readNames();
      }
    }
    if ("likes".equals(type) && "items".equals(list)) {
      return new Likes(names);
    }
    require("coverage".equals(type) && "targets".equals(list));
    return new Coverage(names);
  }

  private void readNames() throws IOException {
    names.clear();
    require(json.nextToken() == JsonToken.START_ARRAY);
    while (json.nextToken() == JsonToken.VALUE_STRING) {
      names.add(IdInterner.share(json.getText()));
    }
    require(json.currentToken() == JsonToken.END_ARRAY);
  }

  private String text() throws IOException {
    require(json.nextToken() == JsonToken.VALUE_STRING);
    return json.getText();
  }

  private long count(long before) throws IOException {
    require(
        before == ABSENT
            && json.nextToken() == JsonToken.VALUE_NUMBER_INT
            && json.getIntValue() >= 0);
    return json.getIntValue();
  }

  private static void require(boolean isPlain) throws NotPlain {
    if (!isPlain) {
      throw new NotPlain();
    }
  }
}
