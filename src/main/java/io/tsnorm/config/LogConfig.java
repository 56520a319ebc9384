package io.tsnorm.config;

/** How the job logs. The levels are SLF4J's names, or {@code off}. */
public record LogConfig(String level, String kafkaLevel, boolean json) {}
