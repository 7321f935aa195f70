package dev.setlist.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Registry;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Loads the plug-ins in a folder of jars. It reads the service files before {@code ServiceLoader}
 * does, because that class ignores some mistakes and does not name the jar of the others.
 */
public final class PluginFolder {
  private static final String SERVICES = "META-INF/services/";
  private static final int MAX_SERVICE_FILE_BYTES = 1 << 16;
  private static final Pattern CLASS_NAME =
      Pattern.compile("\\p{javaJavaIdentifierStart}[.\\p{javaJavaIdentifierPart}]*");

  private final ClassLoader loader;
  private final Map<String, String> jarByClass = new HashMap<>();

  private PluginFolder(ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * Adds the plug-ins to every registry in this process. A jar without service files is a library
   * for the others.
   *
   * @throws BadInputException if a plug-in cannot be used; then none is added
   */
  public static void load(Path folder) {
    List<Path> jars = jarsIn(folder);
    // The loader is never closed, because plug-ins load classes for as long as they run.
    PluginFolder plugins =
        new PluginFolder(
            new URLClassLoader(
                jars.stream().map(PluginFolder::urlOf).toArray(URL[]::new),
                Registry.class.getClassLoader()));
    jars.forEach(plugins::readJar);
    if (plugins.jarByClass.isEmpty()) {
      String file = SERVICES + ExtensionKind.UTILITY.service().getName();
      throw new BadInputException(
          folder + ": no jar has a plug-in; a plug-in needs a line in a file such as " + file);
    }
    Registry.searchIn(plugins.loader, plugins.jarByClass);
    try {
      PluginCheck.checkAll();
    } catch (BadInputException refusal) {
      Registry.searchIn(Registry.class.getClassLoader());
      throw refusal;
    }
  }

  /** Sorted by name, so that every machine lists the plug-ins in the same order. */
  private static List<Path> jarsIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is not a folder; give the folder that holds the jars");
    }
    try (Stream<Path> files = Files.list(folder)) {
      // macOS puts a hidden "._x.jar" beside each jar that it copies to another file system.
      List<Path> jars =
          files
              .filter(file -> folder.relativize(file).toString().matches("(?is)[^.].*\\.jar"))
              .sorted()
              .toList();
      if (jars.isEmpty()) {
        throw new BadInputException(folder + " has no .jar file");
      }
      return jars;
    } catch (IOException failure) {
      throw Input.unreadable(folder.toString(), failure);
    }
  }

  private static URL urlOf(Path jar) {
    try {
      return jar.toUri().toURL();
    } catch (IOException failure) {
      throw Input.unreadable(jar.toString(), failure);
    }
  }

  private void readJar(Path jar) {
    if (!Files.isRegularFile(jar)) {
      throw new BadInputException(jar + " is not a file");
    }
    try (JarFile file = new JarFile(jar.toFile())) {
      for (JarEntry entry : Collections.list(file.entries())) {
        if (entry.getName().startsWith(SERVICES + "dev.setlist.")) {
          try (InputStream content = file.getInputStream(entry)) {
            byte[] bytes = content.readNBytes(MAX_SERVICE_FILE_BYTES + 1);
            readServiceFile(jar.toString(), entry.getName(), bytes);
          }
        }
      }
    } catch (IOException | SecurityException failure) {
      throw new BadInputException(
          jar + " cannot be read as a jar: " + failure.getMessage(), failure);
    }
  }

  private void readServiceFile(String jar, String file, byte[] content) {
    String place = jar + ": " + file;
    Class<?> service = serviceOf(place, file.substring(SERVICES.length()));
    if (content.length > MAX_SERVICE_FILE_BYTES) {
      throw new BadInputException(place + ": a service file may have 65,536 bytes");
    }
    String text = new String(content, UTF_8);
    if (text.startsWith("\uFEFF") || text.contains("\0")) {
      throw new BadInputException(
          place + ": Java reads this file only as UTF-8 without a byte order mark; save it so");
    }
    List<String> lines = text.lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      String name = lines.get(line).replaceFirst("#.*", "").trim();
      try {
        if (!name.isEmpty()) {
          add(name, service, jar);
        }
      } catch (BadInputException refusal) {
        throw refusal.at(place + ":" + (line + 1));
      }
    }
  }

  private static Class<?> serviceOf(String place, String name) {
    List<String> names = new ArrayList<>();
    for (ExtensionKind kind : ExtensionKind.values()) {
      if (kind.service().getName().equals(name)) {
        return kind.service();
      }
      names.add(kind.service().getName());
    }
    throw new BadInputException(
        place + ": there is no such service; name the file one of " + String.join(", ", names));
  }

  private void add(String name, Class<?> service, String jar) {
    if (!CLASS_NAME.matcher(name).matches()) {
      throw new BadInputException(Spelling.quote(name) + " is not the name of a class");
    }
    // A jar that bundles Setlist repeats the built-in service lines.
    if (find(name, service).getClassLoader() == loader) {
      String other = jarByClass.put(name, jar);
      if (other != null && !other.equals(jar)) {
        throw new BadInputException(
            other + " has the plug-in " + name + " too; keep one of the jars");
      }
    }
  }

  private Class<?> find(String name, Class<?> service) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (!service.isAssignableFrom(type)) {
        throw new BadInputException(name + " does not implement " + service.getName());
      }
      if (!Modifier.isPublic(type.getModifiers())
          || Stream.of(type.getConstructors())
              .noneMatch(constructor -> constructor.getParameterCount() == 0)) {
        throw new BadInputException(
            name + " must be public, with a public constructor without arguments");
      }
      return type;
    } catch (ClassNotFoundException missing) {
      throw new BadInputException(
          "no jar has the class " + name + "; a nested class is written Outer$Inner", missing);
    } catch (UnsupportedClassVersionError newer) {
      int java = Runtime.version().feature();
      throw new BadInputException(
          name + " was built for a newer Java than " + java + "; compile it with --release " + java,
          newer);
    } catch (LinkageError | SecurityException broken) {
      throw new BadInputException(name + " cannot be loaded: " + broken, broken);
    }
  }
}
