package dev.setlist.server;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A kind of long job that the server offers, one at a time, at {@code /api/v1/NAME}. */
public interface JobType {
  /**
   * What a job may use.
   *
   * @param url this very server's
   * @param dataFolder the only place that it may read files from
   * @param mostDemands that one of its scenarios may have
   */
  record JobContext(
      String url, @Nullable String token, @Nullable Path dataFolder, int mostDemands) {}

  /** One that has been started. Thread-safe. */
  interface Job {
    /** Completes when it has ended, in whatever way. */
    CompletableFuture<?> end();

    /** Ends it early, with what it has. */
    void stop();

    /** Its report so far, as the dashboard draws it. */
    JsonNode sheet();

    /** Its report so far, as a file of one of the workshop's formats. */
    byte[] file(String format);
  }

  String name();

  /** The bundled descriptions of jobs, by name. */
  Map<String, String> presets();

  /** Among html, json and csv. */
  List<String> formats();

  /**
   * Reads a description in YAML, and starts the job.
   *
   * @throws BadInputException if it is not sound
   */
  Job start(byte[] description, JobContext context);
}
