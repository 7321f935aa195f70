package dev.setlist.cli;

import dev.setlist.engine.Engine;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.plugin.PluginFolder;
import dev.setlist.spi.PluginException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code setlist} command. */
@Command(
    name = "setlist",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class,
    description =
        "Simulates one sequence shared by many demands, each with a limited budget of attention.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  setlist serve                          watch simulations in your browser",
      "  setlist run radio                      a bundled simulation that needs no data",
      "  setlist run plays.csv                  your own table of user, item, count",
      "  setlist inspect plays.csv              what a file holds, and a scenario for it",
      "  setlist compare radio                  which policy is best, and by how much",
      "  setlist load spike                     see how a server takes a rush",
      "  setlist show radio > mine.yaml         start a scenario of your own",
      "",
      "Exit status: 0 done, 1 a fault in Setlist, 2 bad input, usage or plug-in, 3 a load test"
          + " or a check failed."
    })
public final class Main {
  static final int DONE = 0;
  static final int OUR_FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int MISSED = 3;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description =
          "A folder of jars that add utilities, constraints, policies, audience sources or file"
              + " formats.")
  private @Nullable Path plugins;

  final Terminal terminal;
  final Supplier<CompletableFuture<Engine>> engines;

  private Main(Terminal terminal, Supplier<CompletableFuture<Engine>> engines) {
    this.terminal = terminal;
    this.engines = engines;
  }

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "warn");
    // These would add stack traces to the one line that says why the server cannot start.
    for (String logger : List.of("akka.io.TcpListener", "org.sqlite.SQLiteJDBCLoader")) {
      System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log." + logger, "off");
    }
    // While a node is lost these repeat, every second, what the cluster's own warnings say once.
    for (String logger : List.of("akka.stream.Materializer", "akka.cluster.sharding.ShardRegion")) {
      System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log." + logger, "error");
    }
    Terminal terminal = Terminal.ofProcess();
    // Loads the JVM's shutdown classes now, since a full heap could not.
    Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, error) -> exit(explain(error, terminal), terminal));
    // The engine is never closed: it ends with the process, which is quicker.
    Supplier<CompletableFuture<Engine>> engines =
        () -> CompletableFuture.supplyAsync(Engine::start);
    exit(run(terminal, engines, Arguments.ofProcess(args)), terminal);
  }

  private static void exit(int status, Terminal terminal) {
    if (terminal.ranOutOfMemory()) {
      // An orderly exit starts threads, for which there may be no room.
      Runtime.getRuntime().halt(status);
    }
    System.exit(status);
  }

  /**
   * @param engines starts the engine for a command that needs one, which reads its input meanwhile
   */
  static int run(Terminal terminal, Supplier<CompletableFuture<Engine>> engines, String... args) {
    Main main = new Main(terminal, engines);
    CommandLine command =
        new CommandLine(main)
            .addSubcommand(new ServeCommand())
            .addSubcommand(new RunCommand())
            .addSubcommand(new CheckCommand())
            .addSubcommand(new CompareCommand())
            .addSubcommand(new LoadCommand())
            .addSubcommand(new InspectCommand())
            .addSubcommand(new ExportCommand())
            .addSubcommand(new BackupCommand())
            .addSubcommand(new Listings.ListCommand())
            .addSubcommand(new Listings.ShowCommand())
            .addSubcommand(new Listings.SchemaCommand())
            .setExpandAtFiles(false)
            .setExecutionStrategy(main::execute)
            .setOut(terminal.outWriter())
            .setErr(terminal.errWriter())
            .setParameterExceptionHandler((mistake, typed) -> explainUsage(mistake, terminal))
            .setExecutionExceptionHandler((failure, where, parsed) -> explain(failure, terminal));
    if (args.length == 0) {
      command.usage(terminal.errWriter());
      return BAD_INPUT;
    }
    try {
      return command.execute(args);
    } catch (OutOfMemoryError full) {
      return explain(full, terminal);
    }
  }

  private int execute(ParseResult parsed) {
    if (parsed.hasMatchedOption("--plugins")
        && parsed.hasSubcommand()
        && parsed.subcommand().hasMatchedOption("--plugins")) {
      return explain(
          new BadInputException("give --plugins once, with all jars in one folder"), terminal);
    }
    if (plugins != null) {
      try {
        PluginFolder.load(plugins);
      } catch (BadInputException refusal) {
        return explain(refusal.at("--plugins"), terminal);
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int explainUsage(ParameterException mistake, Terminal terminal) {
    Set<String> commands = mistake.getCommandLine().getSubcommands().keySet();
    if (mistake instanceof UnmatchedArgumentException stray
        && !stray.isUnknownOption()
        && !commands.isEmpty()) {
      terminal.error(
          Spelling.unknown("command", withoutPasswords(stray.getUnmatched().get(0)), commands));
    } else {
      terminal.error(withoutPasswords(String.valueOf(mistake.getMessage())));
      UnmatchedArgumentException.printSuggestions(mistake, terminal.errWriter());
    }
    terminal.note("See: " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return BAD_INPUT;
  }

  /** A usage error quotes the arguments, which may include a store's URL. */
  private static String withoutPasswords(String text) {
    return text.replaceAll("(?is)(password=).*", "$1...").replaceAll("://\\S*@", "://...@");
  }

  private static int explain(Throwable failure, Terminal terminal) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        terminal.outOfMemory();
        return BAD_INPUT;
      }
    }
    Throwable refusal =
        failure instanceof BadInputException
            ? failure
            : PluginException.behind(failure).orElse(null);
    if (refusal != null) {
      terminal.error(String.valueOf(refusal.getMessage()));
      return BAD_INPUT;
    }
    Throwable direct = failure instanceof UncheckedIOException ? failure.getCause() : failure;
    if (direct instanceof StandardOutput.ReaderLeft) {
      return DONE;
    }
    if (direct instanceof IOException) {
      terminal.error("cannot write the output: " + direct.getMessage());
    } else {
      terminal.error("this is a fault in Setlist, not in your input:");
      failure.printStackTrace(terminal.errWriter());
    }
    return OUR_FAULT;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"setlist " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
