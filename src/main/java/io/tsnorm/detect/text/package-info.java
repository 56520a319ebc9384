/**
 * Internal: finds timestamps inside lines and messages, and the {@code after} that leads to them.
 */
@NullMarked
package io.tsnorm.detect.text;

import org.jspecify.annotations.NullMarked;
