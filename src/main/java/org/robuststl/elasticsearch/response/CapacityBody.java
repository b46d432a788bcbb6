package org.robuststl.elasticsearch.response;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Series;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.Capacity;
import org.robuststl.elasticsearch.timeline.KeyFormat;
import org.robuststl.support.Internal;

/** Finds when a series reaches its limit, and lays that out as the summary's {@code capacity}. */
@Internal
public final class CapacityBody {
    /** For the map with its two keys, and for reading the baseline and the band of one bucket. */
    private static final long BYTES = 600;

    private static final long WORK = 60;

    private CapacityBody() {}

    /** The newest value stands until another comes, so a disk that filled up and fell silent stays full. */
    public static Map<String, @Nullable Object> of(Capacity capacity, AnalysedSeries analysed, SeriesBudget budget) {
        budget.retain(BYTES);
        Series series = analysed.observations().series();
        int newest = series.complete() - 1;
        while (newest >= 0 && !Double.isFinite(series.values()[newest])) {
            newest--;
        }
        if (newest >= 0 && capacity.isReached(series.values()[newest], series.values()[newest])) {
            KeyFormat.Key key = analysed.observations().key(newest);
            return body(key, key);
        }
        Outlook outlook = analysed.outlook();
        if (outlook == null) {
            return body(null, null);
        }
        int from = series.complete();
        budget.spend(WORK * (outlook.end() - from));
        Analysis forecast = outlook.analysis();
        IntPredicate expected = t -> capacity.isReached(forecast.baseline(t), forecast.baseline(t));
        IntPredicate possible = expected.or(t -> capacity.isReached(forecast.lower(t), forecast.upper(t)));
        return body(first(outlook, from, expected), first(outlook, from, possible));
    }

    private static KeyFormat.@Nullable Key first(Outlook outlook, int from, IntPredicate reached) {
        for (int t = from; t < outlook.end(); t++) {
            if (reached.test(t)) {
                return outlook.keyFormat().format(outlook.timeline().key(t));
            }
        }
        return null;
    }

    private static Map<String, @Nullable Object> body(KeyFormat.@Nullable Key key, KeyFormat.@Nullable Key earliest) {
        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put("alert", key != null);
        Entries.putKey(body, "key", key);
        Entries.putKey(body, "earliest_key", earliest);
        return body;
    }
}
