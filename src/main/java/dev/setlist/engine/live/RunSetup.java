package dev.setlist.engine.live;

import dev.setlist.model.Scenario;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run's state is built from.
 *
 * @param scenarios the same scenario under each policy, the run's own policy first
 * @param open whether the run was started open to posted arrivals
 * @param saved the state to resume from, or null for a new run
 */
record RunSetup(
    List<Scenario> scenarios,
    boolean open,
    LiveLimits limits,
    StepTimings timings,
    JournalBuffer journal,
    MemoryBudget.Account memory,
    RunState.@Nullable Saved saved) {}
