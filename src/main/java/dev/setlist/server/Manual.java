package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Serves the README and the pages of {@code docs/} as HTML, in the dashboard's frame. */
final class Manual {
  private static final String FOLDER = "/dev/setlist/manual/";
  private static final Pattern LISTED_PAGE =
      Pattern.compile("(?m)^\\| \\[(.+?)]\\(docs/([\\w-]+)\\.md\\)");
  private static final Pattern FILE =
      Pattern.compile("(?:docs/)?([\\w-]+)(?:\\.md|(\\.png|\\.svg))(#.*)?");
  private static final List<Extension> EXTENSIONS =
      List.of(TablesExtension.create(), HeadingAnchorExtension.create());

  /** A drawing has its styles inside it. It may load and run nothing. */
  private static final RawHeader DRAWING_POLICY =
      RawHeader.create(
          "Content-Security-Policy",
          "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'");

  /** Pages that an earlier release served, and the section that now has each one's content. */
  private static final Map<String, String> MOVED =
      Map.of(
          "history", "dashboard#earlier-runs",
          "plugins", "library#plug-ins",
          "pool", "scenarios#items-and-demands-that-both-arrive",
          "run-page", "dashboard#a-runs-page",
          "sources", "data#sources-of-the-real-data");

  private Manual() {}

  /**
   * @param name a page's name without its ending, a picture's name, or empty for the README
   */
  static HttpResponse file(String name) {
    if (name.endsWith(".png")) {
      return Assets.serve(name, FOLDER + name);
    }
    if (name.endsWith(".svg")) {
      return Assets.serve(name, FOLDER + name)
          .removeHeader(DRAWING_POLICY.name())
          .addHeader(DRAWING_POLICY);
    }
    String section = MOVED.get(name);
    if (section != null) {
      return UnknownPage.redirect("/manual/" + section);
    }
    Map<String, String> titles = titles();
    String title = titles.get(name);
    if (title == null) {
      throw new Refusal(
          Refusal.Kind.MISSING,
          Spelling.unknown("page", name, List.copyOf(titles.keySet()).subList(1, titles.size())));
    }
    String main =
        "<div class=\"manual\"><article>%s</article><nav aria-label=\"Manual\">%s</nav></div>"
            .formatted(html(text(name.isEmpty() ? "README" : name)), contents(titles, name));
    return Assets.page(title, main);
  }

  /** Each page's title by its name, in the order of the README's table. */
  private static Map<String, String> titles() {
    Map<String, String> titles = new LinkedHashMap<>(Map.of("", "Overview"));
    LISTED_PAGE
        .matcher(text("README"))
        .results()
        .forEach(row -> titles.put(row.group(2), row.group(1)));
    return titles;
  }

  private static String text(String name) {
    return new String(Assets.read(name + ".md", FOLDER + name + ".md"), UTF_8);
  }

  private static String contents(Map<String, String> titles, String current) {
    return titles.entrySet().stream()
        .map(page -> link(page.getKey(), page.getValue(), current))
        .collect(Collectors.joining());
  }

  private static String link(String name, String title, String current) {
    String url = name.isEmpty() ? "/manual" : "/manual/" + name;
    String mark = name.equals(current) ? " aria-current=\"page\"" : "";
    return "<a href=\"%s\"%s>%s</a>".formatted(url, mark, escapeHtml4(title));
  }

  private static String html(String markdown) {
    Node document = Parser.builder().extensions(EXTENSIONS).build().parse(markdown);
    document.accept(new Links());
    return HtmlRenderer.builder()
        .extensions(EXTENSIONS)
        .escapeHtml(true)
        .attributeProviderFactory(
            context ->
                (node, tag, attributes) -> {
                  // These may scroll sideways, so the keyboard must reach them.
                  if (tag.equals("pre") || tag.equals("table")) {
                    attributes.put("tabindex", "0");
                  }
                })
        .build()
        .render(document);
  }

  /**
   * Points links at the served pages. A link to a source file, which is not served, becomes text.
   */
  private static final class Links extends AbstractVisitor {
    @Override
    public void visit(Image image) {
      served(image.getDestination()).ifPresent(image::setDestination);
    }

    @Override
    public void visit(Link link) {
      String target = link.getDestination();
      served(target).ifPresent(link::setDestination);
      if (!link.getDestination().matches("(/|#|https?:).*")) {
        while (link.getFirstChild() != null) {
          link.insertBefore(link.getFirstChild());
        }
        link.unlink();
      }
    }

    private static Optional<String> served(String target) {
      Matcher file = FILE.matcher(target);
      return file.matches() ? Optional.of(file.replaceFirst("/manual/$1$2$3")) : Optional.empty();
    }
  }
}
