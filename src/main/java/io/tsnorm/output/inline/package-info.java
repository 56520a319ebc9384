/** The input's own record, with each timestamp replaced where it stood. */
@NullMarked
package io.tsnorm.output.inline;

import org.jspecify.annotations.NullMarked;
