/** Internal: a broker and a registry in this process, for trying and testing. */
@NullMarked
package io.tsnorm.sandbox;

import org.jspecify.annotations.NullMarked;
