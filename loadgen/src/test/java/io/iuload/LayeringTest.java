package io.iuload;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** From the top down, as in docs/architecture.md. */
    private static final List<List<String>> ROWS = List.of(
            List.of("cli"),
            List.of("run", "capacity", "recording.replay", "report"),
            List.of("recording.capture", "recording.counters"),
            List.of("recording"),
            List.of("ue"),
            List.of("cn", "rnc"),
            List.of("iu"),
            List.of("load", "nas", "results", "userplane"),
            List.of("transport.sccp"),
            List.of("transport.m3ua"),
            List.of("transport.link"),
            List.of("profile", "capture", "metrics", "table"),
            List.of("csv"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPath("target/classes");

    @Test
    void eachPackageImportsOnlyFromRowsBelowIt() {
        for (int row = 0; row < ROWS.size(); row++) {
            for (String name : ROWS.get(row)) {
                String[] forbidden = ROWS.subList(0, row + 1).stream()
                        .flatMap(List::stream)
                        .filter(other -> !other.equals(name))
                        .map(other -> "io.iuload." + other)
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage("io.iuload." + name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(CLASSES);
            }
        }
    }

    @Test
    void theUesKnowNothingOfTheCore() {
        noClasses()
                .that()
                .resideInAPackage("io.iuload.ue..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.iuload.cn..")
                .check(CLASSES);
    }

    @Test
    void everyPackageHasARow() {
        Set<String> packages =
                CLASSES.stream().map(JavaClass::getPackageName).collect(Collectors.toCollection(TreeSet::new));
        ROWS.forEach(row -> row.forEach(name -> packages.remove("io.iuload." + name)));
        assertEquals(Set.of(), packages);
    }
}
