package io.tsnorm.detect.report;

/**
 * What was found.
 *
 * @param properties a settings file
 * @param works whether it normalizes any of the sample or only waits for an answer, and has the
 *     schema if one was asked for
 */
public record Proposal(String properties, boolean works, String summary) {}
