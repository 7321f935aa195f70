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
 * @param itemNumbers with a pool, the position of each pick's item among the run's items, or null
 *     where there is none or it is not known. It is empty without a pool.
 * @param sequenceFrom the step of the first pick
 */
public record PolicyResult(
    Scenario scenario,
    Result result,
    List<Pick> picks,
    List<@Nullable Long> itemNumbers,
    long sequenceFrom,
    @Nullable TimeSpent timeSpent) {}
