package dev.setlist.engine.live.protocol;

import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.TimeSpent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One policy's result so far.
 *
 * @param picks the picks of the result's sequence
 * @param sequenceFrom the step of the first pick
 */
public record PolicyResult(
    Scenario scenario,
    Result result,
    List<Pick> picks,
    long sequenceFrom,
    @Nullable TimeSpent timeSpent) {}
