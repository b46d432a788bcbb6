package org.robuststl.decompose.paper;

/** The H, δd and δi of one of the paper's two filters. */
record FilterWindow(int radius, double timeSigma, double valueSigma) {}
