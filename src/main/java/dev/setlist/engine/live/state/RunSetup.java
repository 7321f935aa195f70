package dev.setlist.engine.live.state;

import dev.setlist.engine.live.history.StepTimings;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a run's state is built from.
 *
 * @param scenarios the same scenario under each policy, the run's own policy first
 * @param open whether the run was started open to posted arrivals
 * @param replaying whether stored entries are still being replayed
 * @param saved the state to resume from, or null for a new run
 */
public record RunSetup(
    List<Scenario> scenarios,
    boolean open,
    LiveLimits limits,
    StepTimings timings,
    BooleanSupplier replaying,
    MemoryBudget.Account memory,
    RunState.@Nullable Saved saved) {}
