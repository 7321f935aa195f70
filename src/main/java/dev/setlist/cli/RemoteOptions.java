package dev.setlist.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select a running server. */
final class RemoteOptions {
  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "A server, or any node of a cluster, to use instead of this process.")
  @Nullable String url;

  @Option(
      names = "--token",
      paramLabel = "T",
      description = "That server's token. Default: SETLIST_TOKEN.")
  private @Nullable String token = System.getenv("SETLIST_TOKEN");

  @Nullable String token() {
    ServeCommand.checkToken(token);
    return token;
  }
}
