package dev.setlist.server.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** Writes a report as a self-contained HTML file, drawn by the dashboard's code. */
public final class ReportPage {

  /**
   * These are concatenated into one script. Each must follow the modules that it imports, and their
   * top-level names must be unique.
   */
  private static final List<String> MODULES =
      List.of(
          "lib/dom.js",
          "lib/drag.js",
          "lib/format.js",
          "lib/theme.js",
          "lib/chart.js",
          "parts/ladder.js",
          "parts/report.js");

  private static final List<String> STYLES =
      List.of(
          "vendor/uPlot.min.css",
          "styles/theme.css",
          "styles/base.css",
          "styles/run.css",
          "styles/report.css");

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
      <script id="report" type="application/json">%s</script>
      <script>%s</script>
      <script type="module">
      %s
      setUpTheme(document.getElementById("theme"));
      const view = reportView("h1");
      document.querySelector("main").append(view.node);
      view.update(JSON.parse(document.getElementById("report").textContent));
      </script>
      </body>
      </html>
      """;

  private ReportPage() {}

  public static byte[] html(Report report) {
    return PAGE.formatted(
            StringEscapeUtils.escapeHtml4(report.title()),
            joined(STYLES),
            StringEscapeUtils.escapeHtml4(String.join("\n", ReportText.lines(report))),
            // Escaping "<" keeps a user's text from closing the script element.
            report.json().toString().replace("<", "\\u003c"),
            DashboardFiles.text("vendor/uPlot.iife.min.js"),
            joined(MODULES).replaceAll("(?m)^import [^;]*;\\R|^export ", ""))
        .getBytes(UTF_8);
  }

  private static String joined(List<String> files) {
    return files.stream().map(DashboardFiles::text).collect(Collectors.joining());
  }
}
