package org.robuststl.elasticsearch.response;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.metrics.InternalNumericMetricsAggregation;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** What {@code robust_stl} adds to one bucket: a row in a table that the whole series shares. */
@Internal
public final class BucketResult extends InternalNumericMetricsAggregation.MultiValue {
    private static final Pattern SEASON = Pattern.compile("season_[1-9]");

    /** Earlier releases read every further column as a season, so this one travels in the header, unless it is the baseline. */
    private static final int EXPECTED = AnalysedSeries.FIELDS.indexOf("expected");

    private static final int BASELINE = AnalysedSeries.FIELDS.indexOf("baseline");

    private final Table table;
    private final int start;

    /** Rows of {@code width} numbers, as {@link AnalysedSeries#write} lays them out. */
    @SuppressWarnings("ArrayRecordComponent") // Results compare their own rows.
    public record Table(String status, int width, double[] numbers) {}

    public BucketResult(
            String name, @Nullable Map<String, Object> metadata, DocValueFormat format, Table table, int start) {
        super(name, format, metadata);
        this.table = table;
        this.start = start;
    }

    public BucketResult(StreamInput in) throws IOException {
        super(in);
        ByteBuffer added = ByteBuffer.wrap(Wire.readHeader(in));
        String status = in.readString();
        double[] sent = in.readDoubleArray();
        double[] row = Arrays.copyOf(sent, sent.length + 1);
        System.arraycopy(sent, EXPECTED, row, EXPECTED + 1, sent.length - EXPECTED);
        row[EXPECTED] = added.remaining() < Double.BYTES ? sent[BASELINE] : added.getDouble();
        table = new Table(status, row.length, row);
        start = 0;
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        out.writeNamedWriteable(format);
        double expected = table.numbers[start + EXPECTED];
        boolean plain = Double.compare(expected, table.numbers[start + BASELINE]) == 0;
        Wire.writeHeader(
                out,
                plain
                        ? new byte[0]
                        : ByteBuffer.allocate(Double.BYTES).putDouble(expected).array());
        out.writeString(table.status);
        out.writeVInt(table.width - 1);
        for (int column = 0; column < table.width; column++) {
            if (column != EXPECTED) {
                out.writeDouble(table.numbers[start + column]);
            }
        }
    }

    @Override
    public String getWriteableName() {
        return Types.BUCKETS;
    }

    @Override
    public Iterable<String> valueNames() {
        return IntStream.range(0, table.width)
                .mapToObj(AnalysedSeries::fieldName)
                .toList();
    }

    @Override
    public double value(String field) {
        int column = AnalysedSeries.FIELDS.indexOf(field);
        if (column >= 0) {
            return table.numbers[start + column];
        }
        if (!SEASON.matcher(field).matches()) {
            throw new IllegalArgumentException("[buckets_path] asks " + Types.describe(getType(), name) + " for ["
                    + field + "]: name one of " + valueNames() + ", as in [" + name + ".remainder]");
        }
        // With [period: auto] the number of seasons differs from series to series, so no path to one may fail.
        column = AnalysedSeries.FIELDS.size() + field.charAt(field.length() - 1) - '1';
        if (column < table.width) {
            return table.numbers[start + column];
        }
        return column == AnalysedSeries.FIELDS.size() ? value("season") : Double.NaN;
    }

    @Override
    public XContentBuilder doXContentBody(XContentBuilder builder, Params params) throws IOException {
        if (!table.status.equals(AnalysedSeries.OK)) {
            builder.field("status", table.status);
        }
        for (int column = 0; column < table.width; column++) {
            String field = AnalysedSeries.fieldName(column);
            double number = table.numbers[start + column];
            if (!Double.isFinite(number)) {
                builder.nullField(field);
            } else if (column == AnalysedSeries.ANOMALY) {
                builder.field(field, (int) number);
            } else {
                builder.field(field, number);
                if (!DocValueFormat.RAW.equals(format)) {
                    builder.field(field + "_as_string", format.format(number).toString());
                }
            }
        }
        return builder;
    }

    @Override
    protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
        throw new UnsupportedOperationException("a pipeline's result is made in the last reduce");
    }

    private double[] row() {
        return Arrays.copyOfRange(table.numbers, start, start + table.width);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BucketResult result
                && super.equals(other)
                && table.status.equals(result.table.status)
                && Arrays.equals(row(), result.row());
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), table.status, Arrays.hashCode(row()));
    }
}
