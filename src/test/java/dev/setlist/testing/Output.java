package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A command's exit status and output. */
public record Output(int status, String out, String err) {
  static final Path JAR = Path.of("target/setlist.jar").toAbsolutePath();

  /** Runs a process to its end, with no input. */
  public static Output of(ProcessBuilder command) {
    try {
      Path out = Files.createTempFile("setlist", ".out");
      Path err = Files.createTempFile("setlist", ".err");
      Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        return new Output(process.waitFor(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** The packaged jar in a JVM of its own. */
  public static ProcessBuilder jar(String heap, String... arguments) {
    return jar(List.of("-Xmx" + heap, ClassArchive.option()), arguments);
  }

  static ProcessBuilder jar(List<String> options, String... arguments) {
    return java(
        Stream.concat(options.stream(), Stream.of("-jar", JAR.toString())).toList(), arguments);
  }

  /** Tests are over before the optimizing compiler would pay for itself. */
  static ProcessBuilder java(List<String> options, String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-Dsetlist.server.warm-up=0s"));
    command.addAll(options);
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }

  public Output succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public JsonNode json() {
    try {
      return new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(succeeded().out);
    } catch (JsonProcessingException notJson) {
      throw new AssertionError(out, notJson);
    }
  }
}
