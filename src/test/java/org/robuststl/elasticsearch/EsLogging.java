package org.robuststl.elasticsearch;

import org.elasticsearch.common.logging.LogConfigurator;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Without a logger some of Elasticsearch's classes fail to load, and then stay broken for every test in the JVM. */
public final class EsLogging implements BeforeAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
        LogConfigurator.configureESLogging();
    }
}
