/**
 * JSON text, as a whole record or inside a string of any format: the scanner, Connect's envelope,
 * and the rewriting of timestamps in place.
 */
@NullMarked
package io.tsnorm.json;

import org.jspecify.annotations.NullMarked;
