package dev.setlist.server;

import dev.setlist.server.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A kind of long job that the server offers, one at a time, at {@code /api/v1/NAME}. */
public abstract class JobType {
  /**
   * What a job may use.
   *
   * @param url the URL of this server
   * @param dataFolder the only folder that the job may read files from
   * @param maxDemands the max number of demands in each of the job's scenarios
   * @param uploads the files that came with the job, by name
   */
  public record JobContext(
      String url,
      @Nullable String token,
      @Nullable Path dataFolder,
      int maxDemands,
      Map<String, byte[]> uploads) {}

  /**
   * A job that has been read and checked, and not started.
   *
   * @param outline what it will do, in a phrase
   * @param starter starts it, given its id
   */
  public record Prepared(String title, String outline, Function<String, Job> starter) {}

  /** A job that has been started. Thread-safe. */
  public interface Job {
    /** Completes when the job has finished, failed or been stopped. */
    CompletableFuture<?> end();

    /** Ends the job early, and keeps its results so far. */
    void stop();

    /** Whether it has done all that it was asked to. */
    boolean isComplete();

    /** The report so far, in the form that the dashboard draws. */
    Report report();

    /**
     * The report so far, as a file in one of {@link JobType#formats} other than html. It is empty
     * if the job has no such file.
     */
    byte[] file(String format);

    /** The feeds whose rate can be changed now. */
    default List<String> adjustableFeeds() {
      return List.of();
    }

    /**
     * Changes the rates of feeds. Returns false if that is not possible now.
     *
     * @param body an object with a rate for each feed to change
     */
    default boolean setRates(byte[] body) {
      return false;
    }
  }

  final String name;
  final Supplier<Map<String, String>> presets;
  final List<String> formats;
  final boolean hasRates;

  /**
   * @param presets reads the bundled descriptions of jobs, by name
   * @param formats the report formats that the job offers: any of html, json, csv and m3u
   * @param hasRates whether its jobs may have {@link Job#adjustableFeeds}
   */
  protected JobType(
      String name, Supplier<Map<String, String>> presets, List<String> formats, boolean hasRates) {
    this.name = name;
    this.presets = presets;
    this.formats = formats;
    this.hasRates = hasRates;
  }

  /** A file that was saved while its job ran, as it is served if the job never ended. */
  protected String interrupted(String format, String saved) {
    return saved;
  }

  /** The id of the job that gave a run this name, if a job of this type can have done so. */
  protected Optional<String> jobOfRun(String runName) {
    return Optional.empty();
  }

  /**
   * Reads a description in YAML, and the data that it names.
   *
   * @throws BadInputException if the description is invalid
   */
  public abstract Prepared prepare(byte[] description, JobContext context);
}
