/** Internal: encodes output records in Avro, as the envelope or with typed columns. */
@NullMarked
package io.tsnorm.output;

import org.jspecify.annotations.NullMarked;
