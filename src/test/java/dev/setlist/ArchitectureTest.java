package dev.setlist;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchCondition;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.Cues;
import dev.setlist.constraint.SpanHours;
import dev.setlist.constraint.TimedPin;
import dev.setlist.engine.Engine;
import dev.setlist.model.Catalog;
import dev.setlist.model.Hours;
import dev.setlist.model.Pin;
import dev.setlist.spi.ConstraintType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] LAYERS =
      Stream.of(
              "model",
              "spi",
              "utility",
              "constraint",
              "policy",
              "scenario",
              "plugin",
              "engine",
              "ladder",
              "store",
              "server",
              "client",
              "experiment",
              "load",
              "cli")
          .map(name -> "dev.setlist." + name + "..")
          .toArray(String[]::new);

  private static final String[] LIVE_LAYERS =
      Stream.of(
              ".protocol", ".memory", ".history", ".admission", ".state", ".journal", ".actor", "")
          .map(name -> "dev.setlist.engine.live" + name)
          .toArray(String[]::new);

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Engine.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyClassIsInALayer() {
    classes().should().resideInAnyPackage(LAYERS).check(SOURCE);
  }

  @Test
  void importsPointToEarlierLayersOnly() {
    requireOrder(LAYERS);
    requireOrder(LIVE_LAYERS);
  }

  private static void requireOrder(String[] layers) {
    for (int layer = 1; layer < layers.length; layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(Arrays.copyOf(layers, layer))
          .should()
          .dependOnClassesThat(resideInAPackage(layers[layer]))
          .check(SOURCE);
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.setlist.(**)").should().beFreeOfCycles().check(SOURCE);
  }

  /** A message is whatever some {@code ActorRef} or {@code Behavior} is declared to take. */
  @Test
  void messagesCarryNoFutureAndNoFunction() {
    Set<JavaClass> parts = new HashSet<>();
    for (JavaClass type : SOURCE) {
      type.getFields().forEach(field -> addMessages(field.getType(), parts));
      type.getMethods().forEach(method -> addMessages(method.getReturnType(), parts));
    }

    assertThat(parts)
        .map(JavaClass::getSimpleName)
        .contains("PostDemands", "RunArrivals", "WriteFailed", "Locate");
    noFields()
        .that()
        .areNotStatic()
        .and()
        .areDeclaredInClassesThat(
            describe("are part of a message", type -> type.isRecord() && parts.contains(type)))
        .should(
            ArchCondition.from(
                describe(
                    "hold a future or a function",
                    (JavaField field) ->
                        field.getAllInvolvedRawTypes().stream()
                            .anyMatch(ArchitectureTest::isCode))))
        .check(SOURCE);
  }

  private static void addMessages(JavaType declared, Set<JavaClass> parts) {
    Set<JavaClass> types = declared.getAllInvolvedRawTypes();
    if (types.stream()
        .anyMatch(
            type -> type.isEquivalentTo(ActorRef.class) || type.isEquivalentTo(Behavior.class))) {
      types.forEach(type -> addParts(type, parts));
    }
  }

  /** Adds a type, the types that implement it, a request's reply, and what a record holds. */
  private static void addParts(JavaClass type, Set<JavaClass> parts) {
    if (!type.getName().startsWith("dev.setlist.") || !parts.add(type)) {
      return;
    }
    if (type.reflect().isSealed()) {
      type.getAllSubclasses().forEach(subtype -> addParts(subtype, parts));
    }
    if (type.isRecord()) {
      Stream.concat(
              type.getFields().stream().map(JavaField::getType), type.getInterfaces().stream())
          .flatMap(held -> held.getAllInvolvedRawTypes().stream())
          .forEach(held -> addParts(held, parts));
    }
  }

  private static boolean isCode(JavaClass type) {
    return type.getPackageName().matches("java\\.util\\.function|akka\\.japi.*|scala.*")
        || Stream.of(Future.class, CompletionStage.class, Runnable.class, Callable.class)
            .anyMatch(type::isAssignableTo);
  }

  /**
   * The run's coordinators read its catalog, so it may change only where that is known to be safe.
   */
  @Test
  void onlyAdmissionChangesTheCatalogOfALiveRun() {
    noClasses()
        .that()
        .resideInAnyPackage("..engine.live..", "..store..", "..setlist.server..")
        .and()
        .resideOutsideOfPackage("..engine.live.admission")
        .should()
        .callMethodWhere(
            describe(
                "changes a catalog",
                call ->
                    call.getTargetOwner().isEquivalentTo(Catalog.class)
                        && call.getName().matches("add|addNamed|expire|put|remove")))
        .check(SOURCE);
  }

  /** The API's packages hold no public class that only Setlist's own packages should call. */
  @Test
  void everyPublicClassInAnApiPackageIsInTheManual() throws IOException {
    String manual = Files.readString(Path.of("docs/library.md"));
    String table = manual.substring(manual.indexOf("## The API"), manual.indexOf("## A utility"));
    Map<String, List<String>> documented = new HashMap<>();
    Pattern.compile("(?m)^\\| `(dev\\.setlist[\\w.]+)` \\|(.*)")
        .matcher(table)
        .results()
        .forEach(
            row ->
                documented.put(
                    row.group(1),
                    Pattern.compile("`([A-Z]\\w+)`")
                        .matcher(row.group(2))
                        .results()
                        .map(name -> name.group(1))
                        .toList()));

    assertThat(documented).hasSize(5);
    documented.forEach(
        (name, classes) ->
            assertThat(SOURCE.getPackage(name).getClasses())
                .filteredOn(
                    type ->
                        type.isTopLevelClass()
                            && !type.isArray()
                            && type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getSimpleName)
                .as("the public classes of %s", name)
                .containsExactlyInAnyOrderElementsOf(classes));
  }

  /** The engine may name cues, because it records them as a player asks for items. */
  @Test
  void onlyTheModelAndTheConstraintsNameABuiltInRule() {
    assertThat(ConstraintTypes.REGISTRY.all()).isNotEmpty();
    for (ConstraintType<?> type : ConstraintTypes.REGISTRY.all()) {
      Class<?> own = type.constraintClass();
      List<String> handled =
          (own.isInterface()
                  ? Stream.of(Pin.class, TimedPin.class, Hours.class, SpanHours.class)
                  : Stream.of(own))
              .map(Class::getName)
              .toList();
      String home = own == Cues.class ? "engine" : "model";
      noClasses()
          .that()
          .resideOutsideOfPackages("dev.setlist.constraint..", "dev.setlist." + home + "..")
          .should()
          .dependOnClassesThat(
              describe(
                  "are handled by " + type.name(),
                  (JavaClass used) ->
                      used.isEquivalentTo(type.getClass()) || handled.contains(used.getName())))
          .check(SOURCE);
    }
  }

  @Test
  void theAlgorithmsArePlainJava() {
    noClasses()
        .that()
        .resideInAnyPackage(Arrays.copyOf(LAYERS, 5))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "akka..",
            "scala..",
            "com.fasterxml..",
            "java.io..",
            "java.nio..",
            "java.net..",
            "org.slf4j..")
        .check(SOURCE);
  }
}
