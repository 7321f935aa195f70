package dev.setlist;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes a public type in lines, each of which outside code may depend on. */
final class ApiSignatures {
  private ApiSignatures() {}

  /** The lines of the type and its public nested types. Each starts with the type's name. */
  static SortedSet<String> of(Class<?> type) {
    SortedSet<String> lines = new TreeSet<>();
    Stream.of(shape(type), members(type))
        .flatMap(stream -> stream)
        .forEach(line -> lines.add(type.getName() + " " + line));
    Stream.of(type.getDeclaredClasses())
        .filter(nested -> Modifier.isPublic(nested.getModifiers()))
        .forEach(nested -> lines.addAll(of(nested)));
    return lines;
  }

  /** These lists stand on one line each, because an added entry breaks callers too. */
  private static Stream<String> shape(Class<?> type) {
    Stream.Builder<String> lines = Stream.builder();
    lines.add("is " + Modifier.toString(type.getModifiers()));
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> lines.add("extends " + parent.getName()));
    if (type.isSealed()) {
      lines.add("permits " + sorted(Stream.of(type.getPermittedSubclasses()).map(Class::getName)));
    } else if (type.isInterface()) {
      lines.add(
          "requires "
              + sorted(
                  Stream.of(type.getMethods())
                      .filter(method -> Modifier.isAbstract(method.getModifiers()))
                      .map(ApiSignatures::signature)));
    }
    if (type.isEnum()) {
      lines.add("constants " + Arrays.toString(type.getEnumConstants()));
    }
    if (type.isRecord()) {
      lines.add("components " + Arrays.toString(type.getRecordComponents()));
    }
    return lines.build();
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.of(
            Stream.of(type.getConstructors()).map(ApiSignatures::signature),
            Stream.of(type.getFields()).map(ApiSignatures::signature),
            Stream.of(type.getMethods())
                .filter(method -> method.getDeclaringClass().getName().startsWith("dev.setlist"))
                .filter(method -> !method.isSynthetic())
                .map(ApiSignatures::signature))
        .flatMap(stream -> stream);
  }

  private static String signature(Constructor<?> constructor) {
    return "new"
        + parameters(constructor.getGenericParameterTypes(), constructor.isVarArgs())
        + thrown(constructor.getExceptionTypes());
  }

  private static String signature(Field field) {
    return field.getName() + ": " + field.getGenericType().getTypeName();
  }

  private static String signature(Method method) {
    return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
        + method.getName()
        + parameters(method.getGenericParameterTypes(), method.isVarArgs())
        + ": "
        + method.getGenericReturnType().getTypeName()
        + thrown(method.getExceptionTypes());
  }

  private static String parameters(Type[] types, boolean varArgs) {
    return Stream.of(types)
        .map(Type::getTypeName)
        .collect(Collectors.joining(", ", "(", varArgs ? "...)" : ")"));
  }

  private static String thrown(Class<?>[] types) {
    return types.length == 0 ? "" : " throws " + sorted(Stream.of(types).map(Class::getName));
  }

  private static String sorted(Stream<String> names) {
    return names.sorted().toList().toString();
  }
}
