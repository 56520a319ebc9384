/** Internal: matches in, timestamps or a refusal out. It knows no format. */
@NullMarked
package io.tsnorm.extract;

import org.jspecify.annotations.NullMarked;
