package dev.setlist.engine.live.protocol;

import org.jspecify.annotations.Nullable;

/**
 * The result of posting a batch of arrivals.
 *
 * @param accepted how many arrivals were new
 * @param repeated how many were retries of accepted arrivals
 * @param refusal why the next arrival and the rest of the batch were refused, or null
 */
public record Admission(int accepted, int repeated, @Nullable RuntimeException refusal) {}
