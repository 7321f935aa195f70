package dev.setlist.model;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a run.
 *
 * @param guarantee what the policy is proven to reach, in words
 * @param utility the weighted sum over all demands
 * @param sequence the item at each step or slot, or null where none is placed
 * @param standing the final ranking of an item-arriving run. When demands arrive it is null, or
 *     with a pool holds the counts of items and no slots.
 * @param solveTime from the first arrival to the result
 */
public record Result(
    String policy,
    String guarantee,
    double utility,
    List<@Nullable Item> sequence,
    Turnout turnout,
    @Nullable Standing standing,
    Duration solveTime) {}
