package org.robuststl;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.paper.Algorithm1;
import org.robuststl.support.Internal;

class ArchitectureTest {
    private static final String ADAPTER = "org.robuststl.elasticsearch..";
    private static final JavaClasses PLUGIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.robuststl");

    /** Unlike their twins in StrictMath, these may differ in the last bit from one processor to the next. */
    private static final Set<String> INEXACT = Set.of(
            "exp", "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot", "sin", "cos", "tan", "asin", "acos",
            "atan", "atan2", "sinh", "cosh", "tanh", "random");

    @Test
    void theNumericsKnowNothingOfElasticsearch() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ADAPTER)
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("java..", "org.robuststl..", "org.ojalgo..", "org.jspecify..")
                .check(PLUGIN);
    }

    @Test
    void dataMovesOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("adapter")
                .definedBy(ADAPTER)
                .layer("analysis")
                .definedBy("org.robuststl.analysis..")
                .layer("forecast")
                .definedBy("org.robuststl.forecast..")
                .layer("steps")
                .definedBy("org.robuststl.period..", "org.robuststl.decompose..", "org.robuststl.detect..")
                .layer("alert")
                .definedBy("org.robuststl.alert..")
                .layer("solver")
                .definedBy("org.robuststl.solver..")
                .layer("series")
                .definedBy("org.robuststl.series..")
                .layer("support")
                .definedBy("org.robuststl.support..")
                .ensureAllClassesAreContainedInArchitecture()
                .whereLayer("adapter")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("analysis")
                .mayOnlyBeAccessedByLayers("adapter")
                .whereLayer("steps")
                .mayOnlyBeAccessedByLayers("forecast", "analysis", "adapter")
                .whereLayer("forecast")
                .mayOnlyBeAccessedByLayers("analysis")
                .whereLayer("alert")
                .mayOnlyAccessLayers("series", "support")
                .whereLayer("solver")
                .mayOnlyBeAccessedByLayers("steps")
                .whereLayer("series")
                .mayOnlyAccessLayers("support")
                .whereLayer("support")
                .mayNotAccessAnyLayer()
                .check(PLUGIN);
        slices().matching("org.robuststl.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(PaperStl.class, Algorithm1.class)
                .check(PLUGIN);
    }

    @Test
    void theTwoMethodsKnowNothingOfEachOther() {
        slices().matching("org.robuststl.decompose.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PLUGIN);
    }

    @Test
    void theNumericsGiveTheSameBitsOnEveryNode() {
        DescribedPredicate<JavaMethodCall> varying = DescribedPredicate.describe(
                "depends on the processor, the clock or other threads",
                call -> (call.getTargetOwner().isEquivalentTo(Math.class) && INEXACT.contains(call.getName()))
                        || Set.of("nanoTime", "currentTimeMillis", "now", "parallel", "parallelStream")
                                .contains(call.getName()));
        noClasses()
                .that()
                .resideOutsideOfPackage(ADAPTER)
                .should()
                .callMethodWhere(varying)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class)
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("java.util.concurrent..")
                .check(PLUGIN);
    }

    @Test
    void whatIsPublicIsReleasedOrMarkedInternal() {
        List<String> released = ReleasedApi.types();
        List<String> unmarked = PLUGIN.stream()
                .filter(type -> type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.isAnnotatedWith(Internal.class))
                .map(JavaClass::getName)
                .filter(name -> !released.contains(name))
                .toList();
        assertEquals(List.of(), unmarked);
    }

    @Test
    void everyPackageIsNullMarked() {
        List<String> unmarked = PLUGIN.stream()
                .map(JavaClass::getPackage)
                .filter(home -> !home.isAnnotatedWith(NullMarked.class))
                .map(home -> home.getName())
                .distinct()
                .toList();
        assertEquals(List.of(), unmarked);
    }
}
