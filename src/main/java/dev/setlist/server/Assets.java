package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Spelling;
import dev.setlist.server.report.DashboardFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files that are served from the jar: the dashboard, its libraries, and the API's description.
 */
public final class Assets {

  private static final Pattern FILE =
      Pattern.compile(
          "[\\w-]+(/[\\w-]+|/yaml-1\\.1)*(\\.esm|\\.min|\\.iife\\.min)?\\.(html|js|css|svg|png|json|md)");

  /** If a user's text ever reaches a page as markup, this policy stops it running or loading. */
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  private static final String OPEN_API = "/dev/setlist/openapi.json";

  private Assets() {}

  static HttpResponse file(String name) {
    return serve(name, DashboardFiles.resourceOf(name));
  }

  /** A page in the dashboard's frame, whose content is this HTML. */
  static HttpResponse page(String title, String main) {
    String page =
        DashboardFiles.text("index.html")
            .replace("<title>", "<title>" + escapeHtml4(title) + " · ")
            .replaceFirst("(?s)(<main[^>]*>).*(?=</main>)", "$1" + Matcher.quoteReplacement(main));
    return response("page.html", page.getBytes(UTF_8));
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
    String type =
        switch (name.substring(name.lastIndexOf('.') + 1)) {
          case "html" -> "text/html; charset=UTF-8";
          case "js" -> "text/javascript; charset=UTF-8";
          case "css" -> "text/css; charset=UTF-8";
          case "svg" -> "image/svg+xml";
          case "png" -> "image/png";
          case "json" -> "application/json";
          default -> throw new IllegalArgumentException("no type is known for " + name);
        };
    return HttpResponse.create()
        .withEntity(ContentTypes.parse(type), content)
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
