package org.robuststl.watcher;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.ZonedDateTime;
import java.util.Map;
import org.apache.logging.log4j.LogManager;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xpack.core.watcher.actions.Action;
import org.elasticsearch.xpack.core.watcher.actions.ExecutableAction;
import org.elasticsearch.xpack.core.watcher.condition.Condition;
import org.elasticsearch.xpack.core.watcher.condition.ExecutableCondition;
import org.elasticsearch.xpack.core.watcher.execution.WatchExecutionContext;
import org.elasticsearch.xpack.core.watcher.input.ExecutableInput;
import org.elasticsearch.xpack.core.watcher.input.Input;
import org.elasticsearch.xpack.core.watcher.trigger.TriggerEvent;
import org.elasticsearch.xpack.core.watcher.watch.Payload;

/** Fits {@link Watch} into the interfaces that x-pack-core leaves to Watcher's own module. */
final class StandIns {
    private static final ObjectMapper JSON = new ObjectMapper();

    private StandIns() {}

    private static Map<String, Object> model(WatchExecutionContext run) {
        return Map.of("ctx", Map.of("payload", run.payload().data(), "execution_time", run.executionTime()));
    }

    private static XContentBuilder write(JsonNode json, XContentBuilder builder) throws IOException {
        return builder.value(JSON.convertValue(json, Object.class));
    }

    /** A part of the file, which the history record repeats. */
    record Part(String type, JsonNode json) implements Input, Action {
        @Override
        public XContentBuilder toXContent(XContentBuilder builder, Params params) throws IOException {
            return write(json, builder);
        }
    }

    static final class Search extends ExecutableInput<Part, Found> {
        Search(JsonNode json) {
            super(new Part("search", json));
        }

        @Override
        public Found execute(WatchExecutionContext run, Payload payload) {
            throw new UnsupportedOperationException("a test chooses each run's payload");
        }
    }

    static final class Found extends Input.Result {
        private final JsonNode request;

        Found(JsonNode request, Map<String, Object> payload) {
            super("search", new Payload.Simple(payload));
            this.request = request;
        }

        @Override
        protected XContentBuilder typeXContent(XContentBuilder builder, Params params) throws IOException {
            return write(request, builder.field(type));
        }
    }

    record Comparison(JsonNode json) implements ExecutableCondition {
        @Override
        public String type() {
            return json.fieldNames().next();
        }

        @Override
        public Condition.Result execute(WatchExecutionContext run) {
            return Watch.evaluate(json, model(run));
        }

        @Override
        public XContentBuilder toXContent(XContentBuilder builder, Params params) throws IOException {
            JsonNode body = json.get(type());
            return body.isTextual() ? builder.value(Map.of("source", body.textValue())) : write(body, builder);
        }
    }

    static final class Logging extends ExecutableAction<Part> {
        private final Map<String, String> messages;

        Logging(JsonNode json, Map<String, String> messages) {
            super(new Part("logging", json), LogManager.getLogger(Logging.class));
            this.messages = messages;
        }

        @Override
        public Action.Result execute(String name, WatchExecutionContext run, Payload payload) {
            String text = Watch.render(action.json().get("text").textValue(), model(run));
            messages.put(name, text);
            return new Action.Result("logging", Action.Result.Status.SUCCESS) {
                @Override
                public XContentBuilder toXContent(XContentBuilder builder, Params params) throws IOException {
                    return builder.field("logged_text", text);
                }
            };
        }
    }

    static final class ScheduledRun extends WatchExecutionContext {
        ScheduledRun(ZonedDateTime time) {
            super("watch", time, new Tick(time), TimeValue.timeValueSeconds(5));
        }

        @Override
        public boolean knownWatch() {
            return true;
        }

        @Override
        public boolean simulateAction(String name) {
            return false;
        }

        @Override
        public boolean skipThrottling(String name) {
            return false;
        }

        @Override
        public boolean shouldBeExecuted() {
            return true;
        }

        @Override
        public boolean recordExecution() {
            return true;
        }
    }

    private static final class Tick extends TriggerEvent {
        Tick(ZonedDateTime time) {
            super("watch", time);
        }

        @Override
        public String type() {
            return "schedule";
        }

        @Override
        public void recordDataXContent(XContentBuilder builder, Params params) throws IOException {
            toXContent(builder.field(type()), params);
        }

        @Override
        public XContentBuilder toXContent(XContentBuilder builder, Params params) throws IOException {
            return builder.startObject().endObject();
        }
    }
}
