package dev.setlist.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.spi.Registry;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds the example plug-in with javac and jar, as its manual says, and a faulty copy of it. */
final class ExamplePlugin {
  static final Path HOME = Path.of("examples/plugin");
  static final String OLDIES = HOME.resolve("oldies.yaml").toString();

  private static final String FAULT = "setlist.test.fault";
  private static final String THROW = "throw new IllegalStateException(\"broken\");";

  /** A statement that goes first in a method or lambda, and runs while its fault is switched on. */
  private record Fault(String name, String type, String after, String statement) {}

  private static final List<Fault> FAULTS =
      List.of(
          new Fault(
              "value throws", "TiringType", "double value(", "if (served.size() > 1) " + THROW),
          new Fault(
              "value NaN",
              "TiringType",
              "double value(",
              "if (served.size() > 1) return Double.NaN;"),
          new Fault(
              "value falls", "TiringType", "double value(", "if (served.size() > 1) return 0;"),
          new Fault(
              "value overflows",
              "TiringType",
              "double value(",
              "if (served.size() > 1) return value(served);"),
          new Fault("read throws", "TiringType", "Tiring read(", THROW),
          new Fault("write throws", "TiringType", "void write(", THROW),
          new Fault(
              "write loses",
              "TiringType",
              "void write(",
              "{ out.put(\"items\", List.of()); return; }"),
          new Fault(
              "short form throws",
              "TiringType",
              "> shortForm(",
              "return liked -> { " + THROW + " };"),
          new Fault("name taken", "TiringType", "String name(", "return \"likes\";"),
          new Fault("name odd", "TiringType", "String name(", "return \"a b\";"),
          new Fault("name null", "TiringType", "String name(", "return null;"),
          new Fault("summary empty", "TiringType", "String summary(", "return \"\";"),
          new Fault("summary throws", "TiringType", "String summary(", THROW),
          new Fault(
              "field type",
              "TiringType",
              "> fields(",
              "return List.of(Field.required(\"type\", Schema.ID, \"\"));"),
          new Fault(
              "field null",
              "TiringType",
              "> fields(",
              "return List.of(Field.required(\"x\", null, \"\"));"),
          new Fault(
              "class taken",
              "TiringType",
              "> utilityClass(",
              "return (Class) dev.setlist.utility.Likes.class;"),
          new Fault("rule throws", "AlternateType", "boolean allows(", "if (step > 2) " + THROW),
          new Fault("pick throws", "RotationType", "return run ->", "if (run.step() > 2) " + THROW),
          new Fault("pick unknown", "RotationType", "return run ->", "return 999;"),
          new Fault("create throws", "RotationType", "OnlinePolicy create(", THROW),
          new Fault("policy taken", "RotationType", "String name(", "return \"loop-top-5\";"),
          new Fault("draw throws", "NostalgiaSource", "return () ->", THROW),
          new Fault(
              "draw untyped",
              "NostalgiaSource",
              "return () ->",
              "return served -> served.size() > 1 ? Double.NaN : served.size();"),
          new Fault(
              "field shared",
              "NostalgiaSource",
              "> fields(",
              "return List.of(Field.required(\"budget\", Schema.ID, \"\"));"),
          new Fault("rows throw", "LikesFormat", "void readRows(", THROW),
          new Fault("ending dotted", "LikesFormat", "> endings(", "return List.of(\".likes\");"));

  private static final Path BUILDS = newFolder();

  /** The folder that holds the example's jar. */
  static final Path SOUND = build("sound", List.of(), "-Xlint:all,-path,-processing", "-Werror");

  /** The folder of a copy that has whichever fault is switched on. */
  static final Path FAULTY = build("faulty", FAULTS, "-nowarn");

  private ExamplePlugin() {}

  static void switchOn(String fault) {
    assertThat(FAULTS).extracting(Fault::name).contains(fault);
    System.setProperty(FAULT, fault);
  }

  static void switchOff() {
    System.clearProperty(FAULT);
  }

  /** Registries are shared by all tests of this JVM, so each test must call this when it ends. */
  static void unload() {
    switchOff();
    Registry.searchIn(Registry.class.getClassLoader());
  }

  private static Path newFolder() {
    try {
      return Files.createTempDirectory(Files.createDirectories(Path.of("target")), "plugins");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Path build(String name, List<Fault> faults, String... options) {
    Path folder = BUILDS.resolve(name);
    String classes = folder.resolve("classes").toString();
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "--release",
            "17",
            "-proc:none",
            "-cp",
            System.getProperty("java.class.path"),
            "-d",
            classes));
    try (Stream<Path> sources = Files.list(HOME.resolve("src/com/example"))) {
      Files.createDirectories(folder);
      for (Path source : sources.toList()) {
        arguments.add(
            Files.writeString(folder.resolve(source.getFileName()), withFaults(source, faults))
                .toString());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    tool("javac", arguments.toArray(String[]::new));
    tool(
        "jar",
        "cf",
        folder.resolve("example.jar").toString(),
        "-C",
        classes,
        ".",
        "-C",
        HOME.resolve("resources").toString(),
        ".");
    return folder;
  }

  private static String withFaults(Path source, List<Fault> faults) throws IOException {
    StringBuilder text = new StringBuilder(Files.readString(source));
    for (Fault fault : faults) {
      if (source.endsWith(fault.type() + ".java")) {
        int place = text.indexOf(fault.after());
        assertThat(place).as("the place of %s", fault).isPositive();
        text.insert(
            text.indexOf("{", place) + 1,
            "if (\"%s\".equals(System.getProperty(\"%s\"))) %s"
                .formatted(fault.name(), FAULT, fault.statement()));
      }
    }
    return text.toString();
  }

  static void tool(String name, String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    int status = ToolProvider.findFirst(name).orElseThrow().run(out, out, arguments);
    assertThat(status).as("%s", text).isZero();
  }
}
