package dev.setlist.policy.bound;

/**
 * One round's step of gradient descent with momentum.
 *
 * @param length as a share of the range of what is moved
 */
record GradientStep(double length) {
  private static final double MOMENTUM = 0.9;

  /** Adds a slope, cut to ±1, to one entry's speed, and returns how far that entry moves. */
  double along(double slope, float[] speeds, int entry) {
    double cut = slope > 1 ? 1 : slope < -1 ? -1 : slope;
    double speed = MOMENTUM * speeds[entry] + cut;
    speeds[entry] = (float) speed;
    return length * (MOMENTUM * speed + cut);
  }

  /** The same for a share from 0 to 1, which stops at either end. */
  double share(double share, double slope, float[] speeds, int entry) {
    double moved = share + along(slope, speeds, entry);
    if (moved > 0 && moved < 1) {
      return moved;
    }
    speeds[entry] = 0;
    return moved > 0 ? 1 : 0;
  }
}
