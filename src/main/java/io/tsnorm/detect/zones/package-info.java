/** Internal: finds the zone of wall times, or asks for it. */
@NullMarked
package io.tsnorm.detect.zones;

import org.jspecify.annotations.NullMarked;
