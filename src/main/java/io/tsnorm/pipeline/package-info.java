/** Internal: one input record in, its output or its rejection out. It needs no broker. */
@NullMarked
package io.tsnorm.pipeline;

import org.jspecify.annotations.NullMarked;
