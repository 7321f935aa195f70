package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What the routes work with.
 *
 * @param relay null unless the server is a node of a cluster
 */
record ServerContext(
    Runs runs,
    Keeper keeper,
    @Nullable NodeProxy relay,
    Metrics metrics,
    BodyReader bodies,
    List<JobApi> jobs,
    ServerSettings settings,
    Executor heavyWork,
    ActorSystem<?> system) {}
