package org.robuststl.forecast;

import java.util.List;

/** One simple forecast: a profile from earlier cycles, and what it carries on of that profile's latest errors. */
record Member(Profile profile, Carry carry) {
    /** Chosen one by one, for the error of the blend on every second series of M4's hourly set. The fit as it stands comes first. */
    static final List<Member> ALL = List.of(
            new Member(Profile.FIT, Carry.NONE),
            new Member(Profile.FIT, Carry.FADING),
            new Member(Profile.LAST_CYCLE, Carry.NONE),
            new Member(Profile.LAST_CYCLE, Carry.NEWEST),
            new Member(Profile.LAST_CYCLE, Carry.MEAN),
            new Member(Profile.LAST_CYCLE, Carry.FADING),
            new Member(Profile.DRIFTING, Carry.NONE),
            new Member(Profile.DRIFTING, Carry.MEAN),
            new Member(Profile.DRIFTING_SLOWLY, Carry.NONE),
            new Member(Profile.DRIFTING_SLOWLY, Carry.BOTH),
            new Member(Profile.MEAN_CYCLE, Carry.NEWEST),
            new Member(Profile.MEDIAN_CYCLE, Carry.NONE),
            new Member(Profile.MEDIAN_CYCLE, Carry.NEWEST),
            new Member(Profile.MEAN_WEEK, Carry.BRIEF),
            new Member(Profile.MEDIAN_WEEK, Carry.NONE),
            new Member(Profile.TWO_WEEKS, Carry.FADING));

    /** What is expected at a phase. */
    enum Profile {
        /** The decomposition, continued. */
        FIT,
        LAST_CYCLE,
        /** The last cycle, changing as it did from the one before. */
        DRIFTING,
        /** The same, at the rate of the last three. */
        DRIFTING_SLOWLY,
        /** Of the last two weeks' cycles. */
        MEAN_CYCLE,
        /** Of the last week's cycles. */
        MEDIAN_CYCLE,
        TWO_WEEKS,
        /** Of the last five weeks. */
        MEAN_WEEK,
        MEDIAN_WEEK;

        /** Its index in arrays that last for one forecast. */
        @SuppressWarnings("EnumOrdinal") // An EnumMap would box every value.
        int index() {
            return ordinal();
        }

        boolean isWeekly() {
            return this == TWO_WEEKS || this == MEAN_WEEK || this == MEDIAN_WEEK;
        }
    }

    /** How the profile's errors over the last cycle go on. */
    enum Carry {
        NONE,
        /** The newest error, halved after a quarter of a cycle. */
        BRIEF,
        /** The newest error, halved after a cycle. */
        FADING,
        NEWEST,
        MEAN,
        /** The mean, and briefly what the newest error has beyond it. */
        BOTH;

        double after(double cycles, double newest, double mean) {
            return switch (this) {
                case NONE -> 0;
                case BRIEF -> newest / (1 + 16 * cycles * cycles);
                case FADING -> newest / (1 + cycles);
                case NEWEST -> newest;
                case MEAN -> mean;
                case BOTH -> mean + (newest - mean) / (1 + 16 * cycles * cycles);
            };
        }
    }
}
