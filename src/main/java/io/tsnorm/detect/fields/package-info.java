/** Internal: judges which fields of a sample hold timestamps, and how they are written. */
@NullMarked
package io.tsnorm.detect.fields;

import org.jspecify.annotations.NullMarked;
