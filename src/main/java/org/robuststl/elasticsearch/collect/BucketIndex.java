package org.robuststl.elasticsearch.collect;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.common.util.IntArray;
import org.elasticsearch.common.util.LongHash;
import org.elasticsearch.common.util.LongLongHash;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.core.Releasables;

/**
 * Numbers the buckets of all series on a shard, from 0, as documents arrive in any order.
 *
 * <p>Series share their keys, so each key gets a number once, and a series holds its buckets in pages of consecutive
 * key numbers. That takes about five bytes a bucket where a hash of series and key takes thirty, and nothing for the
 * time between far-apart keys.
 */
final class BucketIndex implements Releasable {
    private static final int PAGE = 32;

    private final BigArrays arrays;
    private final LongHash keys;
    private final LongLongHash pages;

    /** These three hold a number plus one, so that 0 is none. The pages of a series are a list, newest first. */
    private IntArray buckets;

    private IntArray newestPage;
    private IntArray earlierPage;

    private int size;

    /** The last look-up of each kind: documents come in order of time or of series. */
    private long lastKey;

    private long lastKeyNumber = -1;
    private long lastSeries = -1;
    private long lastBlock;
    private long lastPage;

    private long[] sortedKeys = new long[0];
    private int[] ranks = new int[0];

    /** Takes one bucket of a series. */
    interface Visitor {
        void visit(long key, int bucket);
    }

    BucketIndex(BigArrays arrays) {
        this.arrays = arrays;
        boolean built = false;
        try {
            keys = new LongHash(1, arrays);
            pages = new LongLongHash(1, arrays);
            buckets = arrays.newIntArray(PAGE, true);
            newestPage = arrays.newIntArray(1, true);
            earlierPage = arrays.newIntArray(1, true);
            built = true;
        } finally {
            if (!built) {
                close();
            }
        }
    }

    int size() {
        return size;
    }

    /** The number of this bucket, which is new if it equals the {@link #size} before the call. */
    int add(long series, long key) {
        if (key != lastKey || lastKeyNumber < 0) {
            long added = keys.add(key);
            lastKeyNumber = added < 0 ? -1 - added : added;
            lastKey = key;
        }
        long block = lastKeyNumber / PAGE;
        if (series != lastSeries || block != lastBlock) {
            lastPage = page(series, block);
            lastSeries = series;
            lastBlock = block;
        }
        long cell = lastPage * PAGE + lastKeyNumber % PAGE;
        int bucket = buckets.get(cell);
        if (bucket == 0) {
            bucket = ++size;
            buckets.set(cell, bucket);
        }
        return bucket - 1;
    }

    private long page(long series, long block) {
        // Where series take turns in time order, this spares the hash.
        long newest = newest(series);
        if (newest >= 0 && pages.getKey2(newest) == block) {
            return newest;
        }
        long page = pages.add(series, block);
        if (page < 0) {
            return -1 - page;
        }
        buckets = arrays.grow(buckets, (page + 1) * PAGE);
        earlierPage = arrays.grow(earlierPage, page + 1);
        newestPage = arrays.grow(newestPage, series + 1);
        earlierPage.set(page, newestPage.get(series));
        newestPage.set(series, Math.toIntExact(page + 1));
        return page;
    }

    /** How many buckets the series has. */
    int count(long series) {
        int count = 0;
        for (long page = newest(series); page >= 0; page = earlierPage.get(page) - 1L) {
            for (int i = 0; i < PAGE; i++) {
                count += buckets.get(page * PAGE + i) == 0 ? 0 : 1;
            }
        }
        return count;
    }

    private long newest(long series) {
        return series < newestPage.size() ? newestPage.get(series) - 1L : -1;
    }

    /** Visits the {@link #count} buckets of a series in order of key. */
    void forEach(long series, int count, LongConsumer charge, Visitor visitor) {
        rankKeys(charge);
        charge.accept((long) Long.BYTES * count);
        long[] ranked = new long[count];
        int left = count;
        for (long page = newest(series); page >= 0; page = earlierPage.get(page) - 1L) {
            int firstKeyNumber = Math.toIntExact(pages.getKey2(page) * PAGE);
            for (int i = PAGE - 1; i >= 0; i--) {
                int bucket = buckets.get(page * PAGE + i);
                if (bucket != 0) {
                    ranked[--left] = ((long) ranks[firstKeyNumber + i] << Integer.SIZE) | (bucket - 1L);
                }
            }
        }
        Arrays.sort(ranked);
        for (long entry : ranked) {
            visitor.visit(sortedKeys[(int) (entry >>> Integer.SIZE)], (int) entry);
        }
        charge.accept((long) -Long.BYTES * count);
    }

    private void rankKeys(LongConsumer charge) {
        int count = Math.toIntExact(keys.size());
        if (count == ranks.length) {
            return;
        }
        charge.accept((long) (Long.BYTES + Integer.BYTES) * (count - ranks.length));
        sortedKeys = new long[count];
        Arrays.setAll(sortedKeys, keys::get);
        Arrays.sort(sortedKeys);
        ranks = new int[count];
        Arrays.setAll(ranks, number -> Arrays.binarySearch(sortedKeys, keys.get(number)));
    }

    @Override
    public void close() {
        Releasables.close(keys, pages, buckets, newestPage, earlierPage);
    }
}
