/** Internal: writes what was found as a settings file, with the evidence in comments. */
@NullMarked
package io.tsnorm.detect.report;

import org.jspecify.annotations.NullMarked;
