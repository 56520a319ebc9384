/** Internal: chooses a sample's format and its main timestamp. */
@NullMarked
package io.tsnorm.detect.survey;

import org.jspecify.annotations.NullMarked;
