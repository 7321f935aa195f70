package dev.setlist.spi;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a plug-in, and every tracker, rule or policy that it creates, so that an exception or an
 * invalid number becomes a {@link PluginException}. Built-in extensions are not wrapped.
 */
final class PluginGuard implements InvocationHandler {
  /** The largest weight times the largest utility. */
  private static final double MAX_NUMBER = Limits.MAGNITUDE * Limits.MAGNITUDE;

  private final String name;
  private final Object target;

  private PluginGuard(String name, Object target) {
    this.name = name;
    this.target = target;
  }

  static <T> T wrap(String name, Class<T> type, Object target) {
    Set<Class<?>> interfaces = new LinkedHashSet<>(List.of(type));
    collectInterfaces(target.getClass(), interfaces);
    return type.cast(
        Proxy.newProxyInstance(
            PluginGuard.class.getClassLoader(),
            interfaces.toArray(Class<?>[]::new),
            new PluginGuard(name, target)));
  }

  static boolean isWrapped(Object object) {
    return object instanceof Proxy && Proxy.getInvocationHandler(object) instanceof PluginGuard;
  }

  /** The object's class, or that of the object inside it if it is wrapped. */
  static Class<?> classOf(Object object) {
    return object instanceof Proxy
            && Proxy.getInvocationHandler(object) instanceof PluginGuard guard
        ? guard.target.getClass()
        : object.getClass();
  }

  private static void collectInterfaces(Class<?> type, Set<Class<?>> found) {
    if (isGuarded(type) && type.getClassLoader() == PluginGuard.class.getClassLoader()) {
      found.add(type);
    }
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .forEach(parent -> collectInterfaces(parent, found));
  }

  /** Model values are not wrapped, because their own class identifies their type. */
  private static boolean isGuarded(Class<?> type) {
    String in = type.getPackageName();
    return type.isInterface()
        && !type.isSealed()
        && ((in.startsWith("dev.setlist.") && !in.equals("dev.setlist.model"))
            || in.equals("java.util.function")
            || type == Iterable.class
            || type == Iterator.class);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws IllegalAccessException {
    if (method.getName().equals("equals") && arguments != null) {
      return proxy == arguments[0];
    }
    try {
      return check(method, method.invoke(target, arguments));
    } catch (InvocationTargetException thrown) {
      throw explain(method, requireNonNull(thrown.getCause()));
    }
  }

  private RuntimeException explain(Method method, Throwable cause) {
    if (cause instanceof OutOfMemoryError full) {
      throw full;
    }
    boolean blamesInput = cause instanceof BadInputException && readsInput(method);
    if (blamesInput || cause instanceof PluginException) {
      return (RuntimeException) cause;
    }
    return new PluginException(name, "failed in " + method.getName() + "(): " + cause, cause);
  }

  private static boolean readsInput(Method method) {
    return Stream.of(method.getParameterTypes())
        .anyMatch(
            type ->
                type == Node.class || type.getPackageName().equals("dev.setlist.scenario.text"));
  }

  private @Nullable Object check(Method method, @Nullable Object result) {
    if (result == null) {
      if (method.getReturnType() != void.class
          && !method.getAnnotatedReturnType().isAnnotationPresent(Nullable.class)) {
        throw invalid(method, "null");
      }
      return null;
    }
    if (result instanceof Double number) {
      checkNumber(method, number);
    } else if (result instanceof Gains gains) {
      DoubleStream.of(gains.values()).forEach(gain -> checkNumber(method, gain));
    } else if (result instanceof Optional<?> optional
        && method.getGenericReturnType() instanceof ParameterizedType declared
        && declared.getActualTypeArguments()[0] instanceof Class<?> content) {
      return optional.map(value -> wrapIfGuarded(content, value));
    }
    return wrapIfGuarded(method.getReturnType(), result);
  }

  private Object wrapIfGuarded(Class<?> type, Object value) {
    return isGuarded(type) ? wrap(name, type, value) : value;
  }

  private void checkNumber(Method method, double number) {
    if (!(number >= 0 && number <= MAX_NUMBER)) {
      throw invalid(method, number + ", where a finite number of 0 or more is needed,");
    }
  }

  private PluginException invalid(Method method, String value) {
    return new PluginException(
        name, "returned " + value + " from " + method.getName() + "()", null);
  }
}
