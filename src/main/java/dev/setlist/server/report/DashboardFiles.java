package dev.setlist.server.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Finds the dashboard's files in the jar, for the server and for reports that embed them. */
public final class DashboardFiles {
  private static final String DASHBOARD = "/dev/setlist/dashboards/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final String YAML = "/META-INF/resources/_static/yaml/2.9.0/browser/dist/";

  private DashboardFiles() {}

  /** The resource that holds a file, such as {@code lib/dom.js}. */
  public static String resourceOf(String name) {
    String vendor = "vendor/";
    String yaml = vendor + "yaml/";
    if (name.startsWith(yaml)) {
      return YAML + name.substring(yaml.length());
    }
    return name.startsWith(vendor) ? UPLOT + name.substring(vendor.length()) : DASHBOARD + name;
  }

  public static String text(String name) {
    try (InputStream stream = DashboardFiles.class.getResourceAsStream(resourceOf(name))) {
      return new String(requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
