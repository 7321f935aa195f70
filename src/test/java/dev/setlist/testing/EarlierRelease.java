package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds an earlier release from the repository's history, with today's libraries. */
public final class EarlierRelease {
  /** The last release that wrote each store format. */
  private static final Map<Integer, String> COMMITS = Map.of(1, "8ac5b7bee79c", 2, "e3d02d189668");

  private static final String LIBRARIES =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
          .filter(entry -> entry.endsWith(".jar") && !new File(entry).getName().contains("setlist"))
          .collect(Collectors.joining(File.pathSeparator));

  private EarlierRelease() {}

  /** The {@code setlist} command of the last release that wrote this store format. */
  public static ProcessBuilder command(int format, String... arguments) throws IOException {
    assertThat(COMMITS).as("the releases that EarlierRelease lists").containsKey(format);
    Path folder = Path.of("target/releases", COMMITS.get(format));
    if (!Files.exists(folder.resolve("built"))) {
      build(COMMITS.get(format), folder);
    }
    String classPath =
        String.join(
            File.pathSeparator, folder + "/classes", folder + "/src/main/resources", LIBRARIES);
    return Output.java(List.of("-cp", classPath, "dev.setlist.cli.Main"), arguments);
  }

  private static void build(String commit, Path folder) throws IOException {
    Needs.require(
        Needs.program("git").isPresent()
            && Output.of(new ProcessBuilder("git", "cat-file", "-e", commit)).status() == 0,
        "git or the commit " + commit + " is absent; use a clone with the full history");
    String tar = Files.createDirectories(folder).resolve("source.tar").toString();
    Output.of(new ProcessBuilder("git", "archive", "-o", tar, commit, "src/main")).succeeded();
    Output.of(new ProcessBuilder("tar", "-xf", tar, "-C", folder.toString())).succeeded();

    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-cp", LIBRARIES));
    arguments.addAll(List.of("-d", folder + "/classes"));
    try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    Files.createFile(folder.resolve("built"));
  }
}
