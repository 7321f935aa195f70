package dev.setlist.spi;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the extensions of one kind with {@link ServiceLoader}: the built-in ones in the order of
 * their service file, then those of plug-ins. Thread-safe.
 */
public final class Registry<T extends Extension> {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9._-]{0,59}");

  private static volatile ClassLoader loader = Registry.class.getClassLoader();

  private record Loaded<T>(ClassLoader loader, List<T> all, Map<String, T> byName) {}

  private final Class<T> service;
  private final String kind;
  private final Function<T, Object> identity;
  private volatile @Nullable Loaded<T> loaded;

  /**
   * @param kind what messages call these extensions, such as {@code utility}
   */
  public Registry(Class<T> service, String kind) {
    this(service, kind, Extension::name);
  }

  /**
   * @param identity what no two extensions may share, if that is not the name alone
   */
  public Registry(Class<T> service, String kind, Function<T, Object> identity) {
    this.service = service;
    this.kind = kind;
    this.identity = identity;
  }

  /** Makes every registry search this class loader, whose parent must be Setlist's own. */
  public static void searchIn(ClassLoader plugins) {
    loader = plugins;
  }

  public static boolean isPlugin(Extension extension) {
    return PluginGuard.isWrapped(extension);
  }

  public List<T> all() {
    return loaded().all();
  }

  public Optional<T> find(String name) {
    return Optional.ofNullable(loaded().byName().get(name));
  }

  public Set<String> names() {
    return loaded().byName().keySet();
  }

  /** Returns the extension that the node names, or refuses the node. */
  public T named(Node name) {
    Map<String, T> byName = loaded().byName();
    return requireNonNull(byName.get(name.choice(kind, byName.keySet())));
  }

  /** Two threads may both load; they find the same extensions. */
  private Loaded<T> loaded() {
    Loaded<T> known = loaded;
    ClassLoader current = loader;
    if (known == null || known.loader() != current) {
      known = load(current);
      loaded = known;
    }
    return known;
  }

  private Loaded<T> load(ClassLoader from) {
    List<T> found = new ArrayList<>();
    try {
      ServiceLoader.load(service, from).forEach(found::add);
    } catch (ServiceConfigurationError | LinkageError broken) {
      String cause = broken.getCause() == null ? "" : " (" + broken.getCause() + ")";
      throw new BadInputException(
          "a plug-in cannot be loaded: " + broken.getMessage() + cause, broken);
    }
    found.sort(Comparator.comparing(extension -> !isBuiltIn(extension)));
    Map<Object, T> byIdentity = new LinkedHashMap<>();
    Map<String, T> byName = new LinkedHashMap<>();
    for (T raw : found) {
      T extension = isBuiltIn(raw) ? raw : guard(raw);
      if (byIdentity.putIfAbsent(identity.apply(extension), extension) != null) {
        throw new BadInputException(
            "the plug-in "
                + raw.getClass().getName()
                + " adds the "
                + kind
                + " "
                + Spelling.quote(extension.name())
                + ", but that name is taken");
      }
      byName.putIfAbsent(extension.name(), extension);
    }
    return new Loaded<>(
        from, List.copyOf(byIdentity.values()), Collections.unmodifiableMap(byName));
  }

  private T guard(T plugin) {
    String className = plugin.getClass().getName();
    String name = PluginGuard.wrap(className, service, plugin).name();
    if (!NAME.matcher(name).matches()) {
      throw new BadInputException(
          "the plug-in "
              + className
              + " has the name "
              + Spelling.quote(name)
              + "; a name is a letter and up to 59 more letters, digits, dots, dashes or"
              + " underscores");
    }
    return PluginGuard.wrap(name, service, plugin);
  }

  private static boolean isBuiltIn(Object extension) {
    Class<?> type = extension.getClass();
    return type.getClassLoader() == Registry.class.getClassLoader()
        && type.getName().startsWith("dev.setlist.");
  }
}
