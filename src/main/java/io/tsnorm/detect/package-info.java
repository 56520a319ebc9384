/** Internal: proposes settings from a sample of records, with the evidence for them. */
@NullMarked
package io.tsnorm.detect;

import org.jspecify.annotations.NullMarked;
