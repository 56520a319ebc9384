package io.tsnorm.output.typed;

import java.util.Map;
import java.util.Set;

/**
 * How the timestamps of one source meet the columns of the user's schema.
 *
 * @param outlines by the name of each timestamp
 * @param nested the names of those that have a column in an inner record
 */
record SourceColumns(TimePaths paths, Map<String, PathOutline> outlines, Set<String> nested) {}
