/** The one matcher of paths: an automaton that steps by key or index. */
@NullMarked
package io.tsnorm.path;

import org.jspecify.annotations.NullMarked;
