package dev.setlist.server;

import dev.setlist.store.Store;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a server has beside its runs in memory.
 *
 * @param store where its runs outlast it; whoever opened it closes it, after the server
 */
public record Fittings(List<JobType> workshops, @Nullable Store store) {}
