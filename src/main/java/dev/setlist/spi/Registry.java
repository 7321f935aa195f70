package dev.setlist.spi;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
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
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the extensions of one kind with {@link ServiceLoader}: the built-in ones in the order of
 * their service file, then those of plug-ins. Thread-safe.
 */
public final class Registry<T extends Extension> {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9._-]{0,59}");

  private static volatile Source source = new Source(Registry.class.getClassLoader(), Map.of());

  private record Source(ClassLoader loader, Map<String, String> jarByClass) {
    String describe(Class<?> plugin) {
      String jar = jarByClass.get(plugin.getName());
      return (jar == null ? "" : jar + ": ") + "the plug-in " + plugin.getName();
    }
  }

  private record Loaded<T>(Source source, List<T> all, Map<String, T> byName) {}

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
    searchIn(plugins, Map.of());
  }

  /** Also takes the jar of each plug-in's class, by class name, for messages. */
  public static void searchIn(ClassLoader plugins, Map<String, String> jarByClass) {
    source = new Source(plugins, Map.copyOf(jarByClass));
  }

  /** Refuses a plug-in at start-up. The message names its jar and its class. */
  public static BadInputException invalid(Extension plugin, String problem) {
    return new BadInputException(source.describe(PluginGuard.classOf(plugin)) + " " + problem);
  }

  public static boolean isPlugin(Extension extension) {
    return PluginGuard.isWrapped(extension);
  }

  /** Refuses a value from a plug-in's jar for which no type is registered. */
  public void requireNotFromPlugin(Object untyped) {
    Source current = source;
    Class<?> type = untyped.getClass();
    if (!current.jarByClass().isEmpty() && type.getClassLoader() == current.loader()) {
      throw new PluginException(
          type.getNestHost().getName(),
          "made a " + kind + " whose class no " + service.getSimpleName() + " reads",
          null);
    }
  }

  public Class<T> service() {
    return service;
  }

  public String kind() {
    return kind;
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
  @SuppressWarnings("ReferenceEquality") // Each call of searchIn makes a new source.
  private Loaded<T> loaded() {
    Loaded<T> known = loaded;
    Source current = source;
    if (known == null || known.source() != current) {
      known = load(current);
      loaded = known;
    }
    return known;
  }

  private Loaded<T> load(Source from) {
    List<T> found = new ArrayList<>();
    try {
      ServiceLoader.load(service, from.loader()).stream()
          .forEach(provider -> found.add(create(provider, from)));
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
      if (byIdentity.putIfAbsent(atStartUp(raw, () -> identity.apply(extension)), extension)
          != null) {
        String name = Spelling.quote(extension.name());
        throw invalid(raw, "adds the " + kind + " " + name + ", but that name is taken");
      }
      byName.putIfAbsent(extension.name(), extension);
    }
    return new Loaded<>(
        from, List.copyOf(byIdentity.values()), Collections.unmodifiableMap(byName));
  }

  private static <T> T create(ServiceLoader.Provider<T> provider, Source from) {
    try {
      return provider.get();
    } catch (ServiceConfigurationError | LinkageError broken) {
      Throwable cause = broken;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new BadInputException(
          from.describe(provider.type()) + " cannot be created: " + cause, broken);
    }
  }

  private T guard(T plugin) {
    String name =
        atStartUp(plugin, PluginGuard.wrap(plugin.getClass().getName(), service, plugin)::name);
    if (!NAME.matcher(name).matches()) {
      String rule = "a letter and up to 59 more letters, digits, dots, dashes or underscores";
      throw invalid(plugin, "has the name " + Spelling.quote(name) + "; a name is " + rule);
    }
    return PluginGuard.wrap(name, service, plugin);
  }

  /** Calls a plug-in at start-up, and refuses the plug-in if the call fails. */
  public static <V> V atStartUp(Extension plugin, Supplier<V> call) {
    try {
      return call.get();
    } catch (PluginException failure) {
      throw invalid(plugin, failure.problem());
    }
  }

  private static boolean isBuiltIn(Object extension) {
    Class<?> type = extension.getClass();
    return type.getClassLoader() == Registry.class.getClassLoader()
        && type.getName().startsWith("dev.setlist.");
  }
}
