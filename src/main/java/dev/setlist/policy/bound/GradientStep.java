package dev.setlist.policy.bound;

/**
 * One round's step of gradient descent with momentum.
 *
 * @param length the step size, as a share of the variable's range
 */
record GradientStep(double length) {
  private static final double MOMENTUM = 0.9;

  /** Adds a slope, clamped to ±1, to one entry's momentum, and returns how far it moves. */
  private double along(double slope, float[] speeds, int entry) {
    double cut = slope > 1 ? 1 : slope < -1 ? -1 : slope;
    double speed = MOMENTUM * speeds[entry] + cut;
    speeds[entry] = (float) speed;
    return length * (MOMENTUM * speed + cut);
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
