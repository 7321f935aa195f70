package dev.setlist.policy.search;

/** An objective in which a play's worth depends only on the plays of the same item around it. */
abstract class GapObjective implements Objective {
  private static final int WORK_OF_PLAY = 6;

  private final Plays plays;
  private long work;

  GapObjective(int items) {
    plays = new Plays(items);
  }

  /**
   * What a play of the item adds between two others.
   *
   * @param before a step, or {@link Plays#NONE_BEFORE}
   * @param after a step, or {@link Plays#NONE_AFTER}
   */
  abstract double gain(int item, int before, int step, int after);

  final void addWork(int units) {
    work += units;
  }

  @Override
  public final double apply(Edit edit) {
    double rise = 0;
    for (int play = 0; play < edit.out.size(); play++) {
      int item = edit.out.item(play);
      int step = edit.out.step(play);
      int position = plays.remove(item, step);
      rise -= gain(item, plays.at(item, position - 1), step, plays.at(item, position));
    }
    for (int play = 0; play < edit.in.size(); play++) {
      int item = edit.in.item(play);
      int step = edit.in.step(play);
      int position = plays.add(item, step);
      rise += gain(item, plays.at(item, position - 1), step, plays.at(item, position + 1));
    }
    addWork(WORK_OF_PLAY * (edit.out.size() + edit.in.size()));
    return rise;
  }

  @Override
  public final void undo(Edit edit) {
    for (int play = 0; play < edit.in.size(); play++) {
      plays.remove(edit.in.item(play), edit.in.step(play));
    }
    for (int play = 0; play < edit.out.size(); play++) {
      plays.add(edit.out.item(play), edit.out.step(play));
    }
  }

  @Override
  public final long work() {
    return work;
  }
}
