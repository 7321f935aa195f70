package dev.setlist.server;

import static java.util.Objects.requireNonNull;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Spelling;
import dev.setlist.server.report.DashboardFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The files that are served from the jar: the dashboard, its libraries, and the API's description.
 */
public final class Assets {

  private static final Pattern FILE =
      Pattern.compile(
          "[\\w-]+(/[\\w-]+|/yaml-1\\.1)*(\\.esm|\\.min|\\.iife\\.min)?\\.(html|js|css|svg|png|json|md)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=UTF-8",
          "js",
          "text/javascript; charset=UTF-8",
          "css",
          "text/css; charset=UTF-8",
          "svg",
          "image/svg+xml",
          "png",
          "image/png",
          "json",
          "application/json");

  /** If a user's text ever reaches a page as markup, this policy stops it running or loading. */
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  private static final String OPEN_API = "/dev/setlist/openapi.json";

  private Assets() {}

  static HttpResponse page() {
    return file("index.html");
  }

  static HttpResponse file(String name) {
    return serve(name, DashboardFiles.resourceOf(name));
  }

  static HttpResponse openApi() {
    return serve("openapi.json", OPEN_API);
  }

  static byte[] openApiText() {
    return read("openapi.json", OPEN_API);
  }

  static HttpResponse serve(String name, String resource) {
    return response(name, read(name, resource));
  }

  /** A file's response, whose type follows from the name's ending. */
  static HttpResponse response(String name, byte[] content) {
    return HttpResponse.create()
        .withEntity(
            ContentTypes.parse(
                requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1)))),
            content)
        .addHeader(RawHeader.create("Content-Security-Policy", POLICY))
        .addHeader(RawHeader.create("Cache-Control", "no-cache"));
  }

  static byte[] read(String name, String resource) {
    try (InputStream stream =
        FILE.matcher(name).matches() ? Assets.class.getResourceAsStream(resource) : null) {
      if (stream == null) {
        throw new Refusal(Refusal.Kind.MISSING, "there is no file " + Spelling.quote(name));
      }
      return stream.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
