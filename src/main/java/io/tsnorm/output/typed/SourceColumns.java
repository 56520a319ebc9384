package io.tsnorm.output.typed;

import io.tsnorm.path.PathState;
import java.util.Map;
import java.util.Set;

/**
 * How the timestamps of one source meet the columns of the user's schema.
 *
 * @param paths those of the timestamps that have a column, and of their zones. A key where one ends
 *     is not lost, though the schema has no field of its name
 * @param outlines by the name of each timestamp
 * @param nested the names of those that have a column in an inner record
 */
record SourceColumns(PathState paths, Map<String, PathOutline> outlines, Set<String> nested) {}
