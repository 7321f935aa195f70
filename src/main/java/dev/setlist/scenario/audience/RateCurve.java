package dev.setlist.scenario.audience;

/** How many arrivals to expect in each step. Scenarios and load plans share these shapes. */
@FunctionalInterface
public interface RateCurve {
  double at(long step);

  /** It stays at {@code to} once it is there. */
  static RateCurve ramp(double from, double to, long steps) {
    return step -> from + (to - from) * Math.min(1, ((double) step + 0.5) / (double) steps);
  }

  /** At its peak for so many steps from step {@code at}, and again after {@code every}. */
  static RateCurve burst(double rate, double peak, long at, long steps, long every) {
    return step -> step >= at && (step - at) % every < steps ? peak : rate;
  }

  /** Quietest at step 0, and busiest half a period later. */
  static RateCurve daily(double rate, long period, double swing) {
    return step ->
        rate
            * (1
                - swing * StrictMath.cos(2 * Math.PI * (double) (step % period) / (double) period));
  }
}
