/**
 * The stream job. {@link NormalizerTopology} and {@link EventTimeExtractor} are supported API; the
 * rest is internal.
 */
@NullMarked
package io.tsnorm.stream;

import org.jspecify.annotations.NullMarked;
