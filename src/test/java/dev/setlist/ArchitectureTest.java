package dev.setlist;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.setlist.scenario.text.Node;
import java.util.Arrays;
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
              "engine",
              "store",
              "server",
              "client",
              "experiment",
              "load",
              "cli")
          .map(name -> "dev.setlist." + name + "..")
          .toArray(String[]::new);

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.setlist");

  @Test
  void everyClassIsInALayer() {
    classes().should().resideInAnyPackage(LAYERS).check(SOURCE);
  }

  /** Node is the exception: extensions read it, and the released API fixes its package. */
  @Test
  void importsPointToEarlierLayersOnly() {
    for (int layer = 1; layer < LAYERS.length; layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(Arrays.copyOf(LAYERS, layer))
          .should()
          .dependOnClassesThat(resideInAPackage(LAYERS[layer]).and(not(type(Node.class))))
          .check(SOURCE);
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.setlist.(**)").should().beFreeOfCycles().check(SOURCE);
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
