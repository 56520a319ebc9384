/** Internal: a Schema Registry client, and Confluent's framing of records. */
@NullMarked
package io.tsnorm.registry;

import org.jspecify.annotations.NullMarked;
