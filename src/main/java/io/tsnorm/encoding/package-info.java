/** Reads and writes timestamps in each encoding. Part of the supported API; needs only the JDK. */
@NullMarked
package io.tsnorm.encoding;

import org.jspecify.annotations.NullMarked;
