/** Internal: infers an {@code output.schema} from a sample. */
@NullMarked
package io.tsnorm.detect.schemas;

import org.jspecify.annotations.NullMarked;
