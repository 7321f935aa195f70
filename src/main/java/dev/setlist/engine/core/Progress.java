package dev.setlist.engine.core;

import dev.setlist.model.Pick;
import java.util.List;

/**
 * An audience's position between two steps. The component names are stored.
 *
 * @param step the next step to decide
 * @param activeDemands how many demands will see that step
 * @param idle whether no known demand sees that step or a later one
 * @param runnersUp the items with the highest gains at the last step, apart from the pick
 */
public record Progress(long step, int activeDemands, boolean idle, List<Pick> runnersUp) {}
