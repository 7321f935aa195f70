package dev.setlist.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that name a server which is running already. */
final class RemoteOptions {
  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "A server, or any node of a cluster, to use in place of this process.")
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
