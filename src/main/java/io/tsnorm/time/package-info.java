/**
 * Calendar arithmetic, instants with their offsets, packing and zone names. Part of the supported
 * API; needs only the JDK.
 */
@NullMarked
package io.tsnorm.time;

import org.jspecify.annotations.NullMarked;
