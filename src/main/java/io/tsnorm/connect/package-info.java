/** The normalizer as a Kafka Connect transform. It needs only the core and Connect's API. */
@NullMarked
package io.tsnorm.connect;

import org.jspecify.annotations.NullMarked;
