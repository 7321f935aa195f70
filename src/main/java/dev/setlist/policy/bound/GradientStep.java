package dev.setlist.policy.bound;

/**
 * One round's step of gradient descent with momentum.
 *
 * @param length the step size, as a share of the variable's range
 * @param momentum the share of its speed that a variable keeps from round to round
 */
record GradientStep(double length, double momentum) {
  private static final double MOMENTUM = 0.9;

  // Windows that overlap have nearly the same slope, so the differences in price grow slowly.
  private static final double WINDOW_MOMENTUM = 0.95;
  private static final double WINDOW_STRETCH = 1.5;

  GradientStep(double length) {
    this(length, MOMENTUM);
  }

  /** The same round's step for {@link WindowPrices}. */
  GradientStep forWindows() {
    return new GradientStep(WINDOW_STRETCH * length, WINDOW_MOMENTUM);
  }

  /** Adds a slope, clamped to ±1, to one entry's momentum, and returns how far it moves. */
  private double along(double slope, float[] speeds, int entry) {
    double cut = slope > 1 ? 1 : slope < -1 ? -1 : slope;
    double speed = momentum * speeds[entry] + cut;
    speeds[entry] = (float) speed;
    return length * (momentum * speed + cut);
  }

  /** Returns a price after the step. It moves in units of the scale, and stops at 0. */
  double price(double price, double slope, double scale, float[] speeds, int entry) {
    double moved = price + scale * along(slope, speeds, entry);
    if (moved > 0) {
      return moved;
    }
    speeds[entry] = 0;
    return 0;
  }

  /** Returns a share after the step. It stops at 0 and at 1. */
  double share(double share, double slope, float[] speeds, int entry) {
    double moved = share + along(slope, speeds, entry);
    if (moved > 0 && moved < 1) {
      return moved;
    }
    speeds[entry] = 0;
    return moved > 0 ? 1 : 0;
  }
}
