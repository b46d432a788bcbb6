package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Arena;

/**
 * The symbolic factorisation: which unknowns each front touches, where everything lands in it, and what the numbers
 * will cost. A front holds its pivots and then its border, the later positions that they are coupled to, in order.
 */
final class Fronts {
    /** The neighbours of an unknown: 1, 2 and {@code lag} places after and before it. */
    static final int NEIGHBOURS = 6;

    final Dissection dissection;
    final int count;

    /** The border of front f is {@code [borderStart[f], borderStart[f + 1])} of the next two arrays. */
    final int[] borderStart;

    /** Positions in the elimination order. */
    int[] border;

    /** The place of the same unknown in the parent's front. */
    int[] placeInParent;

    /** For each position and neighbour, that neighbour's place in the front; 0 if it is absent or comes earlier. */
    final int[] placeOfNeighbour;

    int largest;
    long factorLength;
    long stackLength;
    long multiplications;

    /** The entries of all fronts together. */
    long area;

    Fronts(int size, int lag, Arena arena) {
        dissection = new Dissection(size, lag, arena);
        count = dissection.fronts();
        borderStart = arena.ints(count + 1);
        border = arena.ints(size);
        placeInParent = arena.ints(size);
        placeOfNeighbour = arena.ints(NEIGHBOURS * size);
        int[] offsets = {1, -1, 2, -2, lag, -lag};
        int[] place = arena.ints(size);
        int[] found = arena.ints(size);
        int[] waiting = arena.ints(count);
        int depth = 0;
        long stacked = 0;
        for (int f = 0; f < count; f++) {
            int firstChild = depth - dissection.children[f];
            int length = 0;
            for (int c = firstChild; c < depth; c++) {
                for (int i = borderStart[waiting[c]]; i < borderStart[waiting[c] + 1]; i++) {
                    length = add(f, border[i], found, length);
                }
            }
            for (int p = dissection.start[f]; p < dissection.start[f + 1]; p++) {
                for (int offset : offsets) {
                    length = add(f, neighbour(p, offset), found, length);
                }
            }
            keepBorder(f, found, length, place, arena);
            for (int c = firstChild; c < depth; c++) {
                stacked -= triangle(borderSize(waiting[c]));
                for (int i = borderStart[waiting[c]]; i < borderStart[waiting[c] + 1]; i++) {
                    placeInParent[i] = place[border[i]];
                }
            }
            placeNeighbours(f, offsets, place);
            waiting[firstChild] = f;
            depth = firstChild + 1;
            stacked += triangle(length);
            stackLength = Math.max(stackLength, stacked);
            tally(pivots(f) + length, length);
            if (f % 1024 == 0) {
                arena.checkCancelled();
            }
        }
    }

    int pivots(int front) {
        return dissection.start[front + 1] - dissection.start[front];
    }

    int borderSize(int front) {
        return borderStart[front + 1] - borderStart[front];
    }

    static long triangle(int side) {
        return side * (side + 1L) / 2;
    }

    private int neighbour(int position, int offset) {
        int t = dissection.order[position] + offset;
        return t < 0 || t >= dissection.order.length ? -1 : dissection.position[t];
    }

    /** Adds a later position to the sorted border unless it is there, and returns the new length. */
    private int add(int front, int position, int[] found, int length) {
        int at = position < dissection.start[front + 1] ? -1 : -1 - Arrays.binarySearch(found, 0, length, position);
        if (at < 0) {
            return length;
        }
        System.arraycopy(found, at, found, at + 1, length - at);
        found[at] = position;
        return length + 1;
    }

    private void keepBorder(int front, int[] found, int length, int[] place, Arena arena) {

        borderStart[front + 1] = borderStart[front] + length;
        border = arena.atLeast(border, borderStart[front + 1]);
        placeInParent = arena.atLeast(placeInParent, borderStart[front + 1]);
        System.arraycopy(found, 0, border, borderStart[front], length);
        int pivots = pivots(front);
        for (int i = 0; i < pivots; i++) {
            place[dissection.start[front] + i] = i;
        }
        for (int i = 0; i < length; i++) {
            place[found[i]] = pivots + i;
        }
    }

    private void placeNeighbours(int front, int[] offsets, int[] place) {
        for (int p = dissection.start[front]; p < dissection.start[front + 1]; p++) {
            for (int k = 0; k < NEIGHBOURS; k++) {
                int other = neighbour(p, offsets[k]);
                placeOfNeighbour[NEIGHBOURS * p + k] = other > p ? place[other] : 0;
            }
        }
    }

    private void tally(int side, int borderSide) {
        largest = Math.max(largest, side);
        area += triangle(side);
        factorLength += triangle(side) - triangle(borderSide);
        multiplications += (triangle(side) * (side - 1) - triangle(borderSide) * (borderSide - 1)) / 3;
    }
}
