package dev.setlist.spi;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Puts a scenario's steps and items into words.
 *
 * @param labels gives the label of the item with an id
 */
public record Phrases(Scenario scenario, UnaryOperator<String> labels) {
  private static final int SHOWN = 3;

  public Phrases(Scenario scenario) {
    this(scenario, id -> id);
  }

  /** Such as {@code 45m} or {@code 3 steps}. */
  public String length(long steps) {
    String unit = scenario.model() == Model.ITEM_ARRIVING ? "slot" : "step";
    return scenario
        .clock()
        .map(clock -> ofSeconds(clock.seconds(steps)).replaceFirst(" 00[ms]$", ""))
        .orElse(format("%,d %s%s", steps, unit, steps == 1 ? "" : "s"));
  }

  /** Such as {@code 2026-03-02 05:00:00} or {@code step 3}. */
  public String time(long step) {
    return scenario
        .clock()
        .map(clock -> clock.timeOf(step).replace('T', ' '))
        .orElse(format("step %,d", step));
  }

  /** Such as {@code Mon-Fri 06:00-09:00} or {@code from step 3 to step 5}. */
  public String spans(Spans spans) {
    return spans
        .words()
        .orElseGet(
            () ->
                some(
                    spans.list(),
                    span -> "from " + time(span.from()) + " to " + time(span.until())));
  }

  /** The first few of a list, and how many more there are. */
  public static <T> String some(List<T> all, Function<T, String> words) {
    String first = all.stream().limit(SHOWN).map(words).collect(Collectors.joining(", "));
    return all.isEmpty()
        ? "at no time"
        : all.size() > SHOWN ? format("%s and %,d more", first, all.size() - SHOWN) : first;
  }

  /** The reason of a rule that next allows an item at this step, or never. */
  public String barredUntil(long step) {
    return step == Long.MAX_VALUE
        ? "It never allows this item"
        : "It bars this item until " + time(step);
  }

  /** A length of time in its two largest units, such as {@code 3m 45s} or {@code 1,204h 05m}. */
  public static String ofSeconds(double seconds) {
    if (seconds < 59.5) {
      return BigDecimal.valueOf(seconds)
              .round(new MathContext(seconds < 10 ? 3 : 2))
              .stripTrailingZeros()
              .toPlainString()
          + "s";
    }
    boolean hours = seconds >= 3599.5;
    long count = Math.round(hours ? seconds / 60 : seconds);
    return format(hours ? "%,dh %02dm" : "%dm %02ds", count / 60, count % 60);
  }

  /** {@link String#format}, with numbers written the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  public static String format(String pattern, @Nullable Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
