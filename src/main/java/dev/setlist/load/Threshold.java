package dev.setlist.load;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A pass or fail condition of a load test, such as {@code p99<100ms}.
 *
 * @param limit milliseconds for a latency, a share for errors, or arrivals per second for rate
 */
record Threshold(String text, String measure, String comparison, double limit) {
  private static final Pattern FORM = Pattern.compile("([\\w.]+) *(<=|>=|<|>) *+(.+)");
  private static final Pattern PERCENTILE = Pattern.compile("p(100|\\d{1,2}(\\.\\d{1,4})?)");
  private static final Pattern SHARE = Pattern.compile("(100|\\d{1,2}(\\.\\d{1,9})?) ?%|0");
  private static final List<String> MEASURES =
      List.of("p50", "p90", "p99", "p99.9", "max", "mean", "errors", "rate");

  /** The result of checking a threshold. */
  record Check(Threshold threshold, double measured, boolean passed) {
    String formatted() {
      return switch (threshold.measure()) {
        case "errors" -> Figures.percent(measured);
        case "rate" -> Figures.digits(measured, 3) + "/s";
        default -> Double.isNaN(measured) ? "no reply" : Figures.millis(measured);
      };
    }
  }

  static Threshold read(Node node) {
    String text = node.text().strip();
    return node.locate(() -> parse(text));
  }

  static Threshold parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new BadInputException(
          "must be like 'p99<100ms', 'errors<1%' or 'rate>9000/s', in quotes, not "
              + Spelling.quote(text));
    }
    String measure = form.group(1);
    if (!MEASURES.contains(measure) && !PERCENTILE.matcher(measure).matches()) {
      throw new BadInputException(Spelling.unknown("measure", measure, MEASURES));
    }
    String sign = measure.equals("rate") ? ">" : "<";
    if (!form.group(2).startsWith(sign)) {
      throw new BadInputException(
          "%s has the comparison reversed; write %s%s%s"
              .formatted(Spelling.quote(text), measure, sign, form.group(3)));
    }
    if (form.group(2).equals("<") && measure.equals("errors") && form.group(3).matches("[0. %]+")) {
      throw new BadInputException("the error rate cannot be below 0; write errors<=0%");
    }
    try {
      return new Threshold(text, measure, form.group(2), limit(measure, form.group(3)));
    } catch (BadInputException fault) {
      throw fault.at(measure);
    }
  }

  private static double limit(String measure, String text) {
    if (measure.equals("errors") && !SHARE.matcher(text).matches()) {
      throw new BadInputException("must be a share such as 0.5%, not " + Spelling.quote(text));
    }
    return switch (measure) {
      case "errors" -> Double.parseDouble(text.replace("%", "")) / 100;
      case "rate" -> Units.perSecond(text);
      default -> (double) Units.time(text).toNanos() / 1e6;
    };
  }

  /** A latency threshold is missed if there is no latency sample. */
  Check check(Totals totals) {
    double measured =
        switch (measure) {
          case "errors" -> totals.errorRate();
          case "rate" -> totals.acceptedPerSecond();
          default -> totals.latencyMillis(measure);
        };
    boolean within = comparison.startsWith("<") ? measured < limit : measured > limit;
    return new Check(this, measured, within || (comparison.endsWith("=") && measured == limit));
  }
}
