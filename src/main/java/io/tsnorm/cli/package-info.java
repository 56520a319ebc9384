/** Internal: the command line, one thin class a command. */
@NullMarked
package io.tsnorm.cli;

import org.jspecify.annotations.NullMarked;
