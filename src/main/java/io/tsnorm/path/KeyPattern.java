package io.tsnorm.path;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.text.Utf8;
import java.util.Arrays;

/** Tests keys in UTF-8 against a pattern in which a star stands for any text. */
final class KeyPattern {
  final FieldPath.Glob glob;
  // The text before the first star, between each two, and after the last.
  private final byte[][] pieces;

  KeyPattern(FieldPath.Glob glob) {
    this.glob = glob;
    pieces =
        Arrays.stream(glob.pattern().split("\\*", -1))
            .map(piece -> piece.getBytes(UTF_8))
            .toArray(byte[][]::new);
  }

  boolean matches(byte[] key, int from, int to) {
    byte[] last = pieces[pieces.length - 1];
    int at = from + pieces[0].length;
    int end = to - last.length;
    if (at > end || !Utf8.isName(last, key, end, to) || !Utf8.isName(pieces[0], key, from, at)) {
      return false;
    }
    for (int i = 1; i < pieces.length - 1 && at <= end; i++) {
      int length = pieces[i].length;
      while (at + length <= end && !Utf8.isName(pieces[i], key, at, at + length)) {
        at++;
      }
      at += length;
    }
    return at <= end;
  }
}
