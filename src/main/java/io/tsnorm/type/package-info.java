/** One tree for any schema, the kind of each leaf, and the planner that says which ones change. */
@NullMarked
package io.tsnorm.type;

import org.jspecify.annotations.NullMarked;
