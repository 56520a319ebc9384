/** Internal: finds the values that the settings point at in JSON, Avro, text and CSV records. */
@NullMarked
package io.tsnorm.input;

import org.jspecify.annotations.NullMarked;
