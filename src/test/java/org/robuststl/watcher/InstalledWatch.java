package org.robuststl.watcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.license.XPackLicenseState;
import org.elasticsearch.xpack.core.watcher.actions.Action;
import org.elasticsearch.xpack.core.watcher.actions.ActionStatus;
import org.elasticsearch.xpack.core.watcher.actions.ActionWrapper;
import org.elasticsearch.xpack.core.watcher.actions.ActionWrapperResult;
import org.elasticsearch.xpack.core.watcher.actions.throttler.ActionThrottler;
import org.elasticsearch.xpack.core.watcher.execution.WatchExecutionContext;
import org.elasticsearch.xpack.core.watcher.history.WatchRecord;
import org.elasticsearch.xpack.core.watcher.watch.WatchStatus;

/**
 * A watch from one run to the next. Whether an action runs, what an acknowledgement does and what goes into the history
 * are decided by Watcher's own classes from x-pack-core.
 */
final class InstalledWatch {
    static {
        LogConfigurator.configureESLogging();
    }

    private final Watch file;
    private final org.elasticsearch.xpack.core.watcher.watch.Watch watch;
    private final Map<String, String> messages = new LinkedHashMap<>();
    private ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC);
    private WatchRecord record;

    InstalledWatch(Watch file) {
        this.file = file;
        JsonNode definition = file.definition();
        var licence = new XPackLicenseState(() -> 0);
        List<ActionWrapper> actions = new ArrayList<>();
        Map<String, ActionStatus> statuses = new HashMap<>();
        for (var entry : definition.get("actions").properties()) {
            JsonNode action = entry.getValue();
            actions.add(new ActionWrapper(
                    entry.getKey(),
                    new ActionThrottler(new RunClock(), throttlePeriod(action), licence),
                    action.has("condition") ? new StandIns.Comparison(action.get("condition")) : null,
                    null,
                    new StandIns.Logging(action.get("logging"), messages),
                    null,
                    null));
            statuses.put(entry.getKey(), new ActionStatus(now));
        }
        watch = new org.elasticsearch.xpack.core.watcher.watch.Watch(
                "watch",
                null,
                new StandIns.Search(definition.at("/input/search")),
                new StandIns.Comparison(definition.get("condition")),
                null,
                throttlePeriod(definition),
                actions,
                null,
                new WatchStatus(now, statuses),
                1,
                1);
    }

    /** The next scheduled run, whose search gives this payload. Returns the message of each action that ran. */
    Map<String, String> run(Map<String, Object> payload) {
        return run(payload, Duration.ZERO);
    }

    /** The same, off the schedule by a little. */
    Map<String, String> run(Map<String, Object> payload, Duration late) {
        now = now.plus(file.duration("/trigger/schedule/interval")).plus(late);
        messages.clear();
        WatchExecutionContext run = new StandIns.ScheduledRun(now);
        try {
            run.ensureWatchExists(() -> watch);
        } catch (Exception e) {
            throw new AssertionError(e);
        }
        run.start();
        run.beforeInput();
        run.onInputResult(new StandIns.Found(file.definition().at("/input/search/request"), payload));
        run.beforeCondition();
        run.onConditionResult(watch.condition().execute(run));
        if (run.conditionResult().met()) {
            run.beforeActions();
            for (ActionWrapper action : watch.actions()) {
                ActionWrapperResult result = action.execute(run);
                assertNotEquals(Action.Result.Status.FAILURE, result.action().status(), () -> Strings.toString(result));
                run.onActionResult(result);
            }
        }
        record = run.finish();
        now = now.minus(late);
        return Map.copyOf(messages);
    }

    /** Returns whether there was anything to acknowledge. */
    boolean acknowledge() {
        return watch.ack(now, "_all");
    }

    /** The size of the last run's history record, as JSON. */
    int recordBytes() {
        return Strings.toString(record).getBytes(UTF_8).length;
    }

    private static TimeValue throttlePeriod(JsonNode owner) {
        return TimeValue.parseTimeValue(owner.path("throttle_period").textValue(), null, "throttle_period");
    }

    private final class RunClock extends Clock {
        @Override
        public Instant instant() {
            return now.toInstant();
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            throw new UnsupportedOperationException();
        }
    }
}
