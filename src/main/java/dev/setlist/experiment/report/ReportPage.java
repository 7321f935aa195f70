package dev.setlist.experiment.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.server.Assets;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** A sheet as one HTML file that needs nothing else. It is drawn by the dashboard's own code. */
public final class ReportPage {

  /** Joined into one script, so each comes after those it imports, and no two share a name. */
  private static final List<String> MODULES =
      List.of("lib/dom.js", "lib/format.js", "lib/theme.js", "lib/chart.js", "parts/sheet.js");

  private static final List<String> STYLES =
      List.of(
          "vendor/uPlot.min.css",
          "styles/theme.css",
          "styles/base.css",
          "styles/run.css",
          "styles/sheet.css");

  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      <title>%s</title>
      <style>%s</style>
      </head>
      <body>
      <header class="masthead"><span class="brand">Setlist</span><button id="theme" class="quiet" type="button">Theme</button></header>
      <main><noscript><pre>%s</pre></noscript></main>
      <script id="sheet" type="application/json">%s</script>
      <script>%s</script>
      <script type="module">
      %s
      setUpTheme(document.getElementById("theme"));
      const view = sheetView("h1");
      document.querySelector("main").append(view.node);
      view.update(JSON.parse(document.getElementById("sheet").textContent));
      </script>
      </body>
      </html>
      """;

  private ReportPage() {}

  public static byte[] html(Report sheet) {
    return PAGE.formatted(
            StringEscapeUtils.escapeHtml4(sheet.title()),
            joined(STYLES),
            StringEscapeUtils.escapeHtml4(String.join("\n", ReportText.lines(sheet))),
            // No text of a user's can then end the script element.
            sheet.json().toString().replace("<", "\\u003c"),
            Assets.text("vendor/uPlot.iife.min.js"),
            joined(MODULES).replaceAll("(?m)^import [^;]*;\\R|^export ", ""))
        .getBytes(UTF_8);
  }

  private static String joined(List<String> files) {
    return files.stream().map(Assets::text).collect(Collectors.joining());
  }
}
