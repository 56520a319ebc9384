/** Internal: finds the dead letters that are waiting, sums them up and replays them. */
@NullMarked
package io.tsnorm.deadletter;

import org.jspecify.annotations.NullMarked;
