package org.robuststl.detect;

/** What makes the newest buckets an alert. */
public enum AlertOn {
    /** An anomaly or level shift that also stands out against what the series routinely does. */
    UNUSUAL,
    /** Any anomaly or level shift. */
    ANY
}
