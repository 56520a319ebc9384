/** Internal: reads, checks and describes the settings. */
@NullMarked
package io.tsnorm.config;

import org.jspecify.annotations.NullMarked;
