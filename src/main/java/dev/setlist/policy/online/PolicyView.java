package dev.setlist.policy.online;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a policy may know about its run. It does not show when demands will leave, their
 * patience, tastes that policies are not told, items that are not available yet, or when items will
 * expire.
 */
public final class PolicyView {
  private final Scenario scenario;
  private final Catalog catalog;
  private final boolean showsAudience;
  final GainBoard board;

  /** What a policy decides by: the board, unless it has estimates of its own. */
  final StandingGains gains;

  final Rules rules;

  /** The items that the policy may pick: those that the rules allow, or some of them. */
  final IntPredicate allowed;

  PolicyView(
      Scenario scenario, Catalog catalog, boolean showsAudience, GainBoard board, Rules rules) {
    this.scenario = scenario;
    this.catalog = catalog;
    this.showsAudience = showsAudience;
    this.board = board;
    this.rules = rules;
    gains = board;
    allowed = rules;
  }

  /** The same run with other gains. */
  PolicyView(PolicyView run, StandingGains gains) {
    this(run, gains, run.allowed);
  }

  private PolicyView(PolicyView run, StandingGains gains, IntPredicate allowed) {
    this.allowed = allowed;
    scenario = run.scenario;
    catalog = run.catalog;
    showsAudience = run.showsAudience;
    board = run.board;
    rules = run.rules;
    this.gains = gains;
  }

  /** The same run, in which only these of the allowed items may be picked. */
  PolicyView among(IntPredicate items) {
    return items.equals(allowed) ? this : new PolicyView(this, gains, items);
  }

  /** See {@link Scenario#played}. */
  public List<Pick> played() {
    return scenario.played();
  }

  /** Whether choosing like this from the start is known to leave no shortfall. */
  boolean leavesNoShortfall(Playthrough.Chooser chooser) {
    return scenario.length().isPresent()
        && scenario.pool().isEmpty()
        && new Playthrough(scenario, scenario.length().getAsInt(), chooser).shortfall() == 0;
  }

  /** The step that is being decided. */
  public long step() {
    return rules.step();
  }

  public long seed() {
    return scenario.seed();
  }

  public boolean repeats() {
    return scenario.repeats();
  }

  public List<AnyConstraint> constraints() {
    return scenario.allConstraints();
  }

  /** The ids of the scenario's playlist, in order. */
  public List<String> playlist() {
    return scenario.playlist();
  }

  /** See {@link Scenario#playlistSteps}. */
  List<Integer> playlistSteps() {
    return scenario.playlistSteps();
  }

  /** See {@link Scenario#lists}. */
  List<@Nullable String> list(String name) {
    return scenario.lists().getOrDefault(name, List.of());
  }

  /** What each of some earlier people liked, by id. Some ids may not be in the catalog. */
  public List<List<String>> history() {
    return scenario.history();
  }

  /** Whether {@link OnlinePolicy#noticeFeedback} is called. */
  public boolean feedback() {
    return scenario.feedback();
  }

  /** As much of the scenario as the policy's {@link Foresight} includes. */
  public Scenario scenario() {
    if (!showsAudience) {
      throw new IllegalStateException("only a policy that needs the audience may see the scenario");
    }
    return scenario;
  }

  /** Whether the item is in the catalog and has become available, now or earlier. */
  public boolean isKnown(int item) {
    return item >= 0 && item < catalog.size() && catalog.get(item).from() <= step();
  }

  /**
   * The index of the known item with this id, or {@link OnlinePolicy#NONE}. With a pool it can
   * change.
   */
  public int indexOf(String id) {
    int index = catalog.indexOf(id);
    return isKnown(index) ? index : OnlinePolicy.NONE;
  }

  /** Whether the item may start at this step. */
  public boolean allows(int item) {
    return isKnown(item) && allowed.test(item);
  }

  /** Whether a known item can never be placed again. */
  public boolean isGone(int item) {
    return isKnown(item) && rules.isGone(item);
  }

  /** A known item, without the step at which it expires. */
  public Item item(int index) {
    if (!isKnown(index)) {
      throw new IllegalArgumentException("no item " + index + " is known at step " + step());
    }
    Item item = catalog.get(index);
    return item.until() == Long.MAX_VALUE ? item : item.availableUntil(Long.MAX_VALUE);
  }

  /** What the item would add now, summed over the active demands. */
  public double gain(int item) {
    return isKnown(item) ? gains.gain(item) : 0;
  }

  /** The allowed item of largest gain for each step that it fills, or {@link OnlinePolicy#NONE}. */
  public int best() {
    return gains.best(allowed);
  }

  /** Up to {@code count} allowed items that gain, in the order of {@link #best()}. */
  public int[] best(int count) {
    return gains.best(count, allowed);
  }
}
