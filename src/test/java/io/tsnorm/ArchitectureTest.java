package io.tsnorm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.tsnorm.config.Format;
import io.tsnorm.config.InputTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.ReadDefaults;
import io.tsnorm.encoding.internal.TextMarks;
import io.tsnorm.encoding.internal.format.Form;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package, with those below it, may import only from rows above and from its left. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("time", "avro", "text"),
          List.of("encoding"),
          List.of("config", "registry"),
          List.of("path"),
          List.of("type"),
          List.of("extract", "json"),
          List.of("connect"),
          List.of("input"),
          List.of("output"),
          List.of("pipeline", "file"),
          List.of("broker", "delivery"),
          List.of("stream", "deadletter", "detect"),
          List.of("sandbox", "cli"));

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.tsnorm");

  @Test
  void dataFlowsOneWay() {
    List<String> order = ROWS.stream().flatMap(List::stream).toList();
    assertThat(SOURCE.stream().map(JavaClass::getPackageName).map(name -> name.split("\\.")[2]))
        .hasSameElementsAs(order);
    for (int i = 0; i < order.size() - 1; i++) {
      forbid(trees(order.subList(i, i + 1)), trees(order.subList(i + 1, order.size())));
    }
  }

  @Test
  void detectGoesFromTheSampleToTheReport() {
    List<String> order =
        Stream.of("sample", "fields", "text", "zones", "survey", "schemas", "report")
            .map(name -> "detect." + name)
            .toList();
    for (int i = 0; i < order.size() - 1; i++) {
      forbid(trees(order.subList(i, i + 1)), trees(order.subList(i + 1, order.size())));
    }
    forbid(trees(order), "io.tsnorm.detect");
  }

  @Test
  void theJobReplayAndDetectKnowNothingOfOneAnother() {
    forbid(trees(List.of("deadletter", "detect")), "io.tsnorm.stream..");
    forbid(trees(List.of("detect")), "io.tsnorm.deadletter..");
  }

  @Test
  void theEncodingsInternalsAreLayeredAndHiddenButForWhatTheyDeclare() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tsnorm.encoding..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.tsnorm.encoding.internal..")
                .and(
                    DescribedPredicate.not(
                        JavaClass.Predicates.belongToAnyOf(
                            ReadDefaults.class, Codecs.class, Form.class, TextMarks.class))))
        .check(SOURCE);
    String internal = "io.tsnorm.encoding.internal";
    String[] families = {internal + ".auto", internal + ".pattern"};
    forbid(new String[] {internal + ".scan"}, internal + ".format");
    forbid(new String[] {internal + ".scan", internal + ".format"}, families);
  }

  @Test
  void thePipelineAndTheJobNameNoFormatAndNoShape() {
    String[] blind =
        trees(
            List.of(
                "path",
                "type",
                "extract",
                "pipeline",
                "broker",
                "delivery",
                "stream",
                "deadletter"));
    forbid(blind, "io.tsnorm.input.(*)..", "io.tsnorm.output.(*)..");
    noClasses()
        .that()
        .resideInAnyPackage(blind)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Format.class, PipelineConfig.Shape.class)
        .check(SOURCE);
  }

  @Test
  void aFormatKnowsNoOther() {
    SlicesRuleDefinition.slices()
        .matching("io.tsnorm.input.(*)..")
        .should()
        .notDependOnEachOther()
        .check(SOURCE);
  }

  @Test
  void theConvertersNeedOnlyTheJdk() {
    String[] own = trees(List.of("time", "text", "encoding"));
    classes()
        .that()
        .resideInAnyPackage(own)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            Stream.concat(Stream.of(own), Stream.of("java..", "org.jspecify.."))
                .toArray(String[]::new))
        .check(SOURCE);
  }

  @Test
  void theCoreKnowsNoTransport() {
    // The job's part of the settings: topics, and the providers of Kafka's placeholders.
    DescribedPredicate<JavaClass> jobsPart =
        JavaClass.Predicates.belongToAnyOf(JobConfig.class, PipelineConfig.class, InputTopics.class)
            .or(JavaClass.Predicates.simpleName("KafkaProviders"));
    String[] core =
        trees(List.of("time", "text", "encoding", "config", "path", "type", "extract", "json"));
    classes()
        .that(JavaClass.Predicates.resideInAnyPackage(core).and(DescribedPredicate.not(jobsPart)))
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(core)
                .or(
                    JavaClass.Predicates.resideInAnyPackage(
                        "java..", "org.jspecify..", "com.google.re2j")))
        .check(SOURCE);
    noClasses()
        .that()
        .resideInAnyPackage(trees(List.of("path", "type", "extract")))
        .should()
        .dependOnClassesThat(jobsPart)
        .check(SOURCE);
  }

  @Test
  void theTransformNeedsOnlyTheCoreAndConnectsApi() {
    classes()
        .that()
        .resideInAPackage("io.tsnorm.connect")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            Stream.concat(
                    Stream.of(
                        trees(
                            List.of(
                                "text",
                                "encoding",
                                "config",
                                "path",
                                "type",
                                "extract",
                                "json",
                                "connect"))),
                    Stream.of(
                        "java..",
                        "org.jspecify..",
                        "org.apache.kafka.connect..",
                        "org.apache.kafka.common.config"))
                .toArray(String[]::new))
        .check(SOURCE);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tsnorm.connect")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.tsnorm.connect", "org.apache.kafka.connect..")
        .check(SOURCE);
  }

  @Test
  void onlyTheCommandLineNeedsItsOptionalLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.tsnorm.cli..", "io.tsnorm.sandbox")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "ch.qos.logback..", "kafka..", "scala..")
        .check(SOURCE);
  }

  private static void forbid(String[] importers, String... imported) {
    noClasses()
        .that()
        .resideInAnyPackage(importers)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(imported)
        .check(SOURCE);
  }

  private static String[] trees(List<String> packages) {
    return packages.stream().map(name -> "io.tsnorm." + name + "..").toArray(String[]::new);
  }
}
