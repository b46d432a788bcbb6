package org.robuststl.demo;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives a {@link Rest} or {@link RunningNode} parameter the one default node that all integration tests share. Each
 * test uses index names of its own, and puts back any cluster setting that it changes.
 */
public final class SharedNode implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == Rest.class || type == RunningNode.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        RunningNode node = context.getRoot()
                .getStore(ExtensionContext.Namespace.create(SharedNode.class))
                .getOrComputeIfAbsent("node", key -> new NodeLauncher().start(), RunningNode.class);
        return parameter.getParameter().getType() == Rest.class ? node.rest() : node;
    }
}
