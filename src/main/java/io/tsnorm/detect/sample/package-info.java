/** Internal: takes a bounded sample of records, and runs settings over it. */
@NullMarked
package io.tsnorm.detect.sample;

import org.jspecify.annotations.NullMarked;
