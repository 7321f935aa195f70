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
   * @param url the URL of this server
   * @param dataFolder the only folder that the job may read files from
   * @param maxDemands the max number of demands in each of the job's scenarios
   * @param uploads the files that came with the job, by name
   */
  record JobContext(
      String url,
      @Nullable String token,
      @Nullable Path dataFolder,
      int maxDemands,
      Map<String, byte[]> uploads) {
    JobContext withUploads(Map<String, byte[]> files) {
      return new JobContext(url, token, dataFolder, maxDemands, files);
    }
  }

  /** A job that has been started. Thread-safe. */
  interface Job {
    /** Completes when the job has finished, failed or been stopped. */
    CompletableFuture<?> end();

    /** Ends the job early, and keeps its results so far. */
    void stop();

    /** The report so far, in the form that the dashboard draws. */
    JsonNode report();

    /** The report so far, as a file in one of {@link JobType#formats}. */
    byte[] file(String format);
  }

  String name();

  /** The bundled descriptions of jobs, by name. */
  Map<String, String> presets();

  /** The report formats that the job offers: any of html, json and csv. */
  List<String> formats();

  /**
   * Reads a description in YAML, and starts the job.
   *
   * @throws BadInputException if the description is invalid
   */
  Job start(byte[] description, JobContext context);
}
