package org.robuststl.elasticsearch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Internal;

class LayoutTest {
    private static final String ROOT = "org.robuststl.elasticsearch";
    private static final JavaClasses ADAPTER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    /** Each may use those after it. */
    private static final List<String> PACKAGES =
            List.of("", ".pipeline", ".collect", ".response", ".request", ".timeline", ".limits", ".wire");

    @Test
    void thePluginClassIsAloneAtTheTop() {
        List<String> top = ADAPTER.getPackage(ROOT).getClasses().stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info"))
                .toList();
        assertEquals(List.of("RobustStlPlugin"), top);
    }

    @Test
    void packagesDependOneWay() {
        LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : PACKAGES) {
            layers = layers.layer(ROOT + name).definedBy(ROOT + name);
        }
        layers = layers.whereLayer(ROOT).mayNotBeAccessedByAnyLayer();
        for (int i = 1; i < PACKAGES.size(); i++) {
            String[] above =
                    PACKAGES.subList(0, i).stream().map(name -> ROOT + name).toArray(String[]::new);
            layers = layers.whereLayer(ROOT + PACKAGES.get(i)).mayOnlyBeAccessedByLayers(above);
        }
        layers.ensureAllClassesAreContainedInArchitecture().check(ADAPTER);
    }

    @Test
    void whatIsPublicBelowTheTopIsInternal() {
        classes()
                .that()
                .arePublic()
                .and()
                .areTopLevelClasses()
                .and()
                .resideOutsideOfPackage(ROOT)
                .should()
                .beAnnotatedWith(Internal.class)
                .check(ADAPTER);
    }
}
