/** Internal: Kafka clients, topics and their limits, and records made safe to send. */
@NullMarked
package io.tsnorm.broker;

import org.jspecify.annotations.NullMarked;
