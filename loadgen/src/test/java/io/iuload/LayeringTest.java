package io.iuload;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** From the top down, as in docs/architecture.md. Each name stands for its sub-packages too. */
    private static final List<List<String>> ROWS = List.of(
            List.of("cli"),
            List.of("run", "capacity", "recording", "report"),
            List.of("ue"),
            List.of("cn", "rnc"),
            List.of("flow"),
            List.of("iu"),
            List.of("load", "nas", "results", "userplane"),
            List.of("transport"),
            List.of("capture"),
            List.of("wire", "profile", "metrics", "table"),
            List.of("csv"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPath("target/classes");

    @Test
    void eachPackageImportsOnlyFromRowsBelowIt() {
        for (int row = 0; row < ROWS.size(); row++) {
            for (String name : ROWS.get(row)) {
                forbid(
                        List.of(name),
                        ROWS.subList(0, row + 1).stream()
                                .flatMap(List::stream)
                                .filter(other -> !other.equals(name))
                                .toList());
            }
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("io.iuload.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theUesKnowNothingOfTheCore() {
        forbid(List.of("ue"), List.of("cn"));
    }

    @Test
    void theRolesSeeOnlyTheTransportsInterface() {
        forbid(
                List.of("ue", "cn", "rnc", "flow", "iu", "load"),
                List.of("transport.sccp", "transport.m3ua", "transport.link", "wire"));
    }

    @Test
    void everyPackageHasARow() {
        Set<String> packages = CLASSES.stream()
                .map(each -> each.getPackageName().split("\\.")[2])
                .collect(Collectors.toCollection(TreeSet::new));
        ROWS.forEach(row -> row.forEach(packages::remove));
        assertEquals(Set.of(), packages);
    }

    private static void forbid(List<String> users, List<String> used) {
        noClasses()
                .that()
                .resideInAnyPackage(patterns(users))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(patterns(used))
                .allowEmptyShould(true)
                .check(CLASSES);
    }

    private static String[] patterns(List<String> names) {
        return names.stream().map(name -> "io.iuload." + name + "..").toArray(String[]::new);
    }
}
