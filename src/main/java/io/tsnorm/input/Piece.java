package io.tsnorm.input;

import org.jspecify.annotations.Nullable;

/**
 * A part of an event that is not yet copied out of its record: {@code whole[from, to)}, with {@code
 * [start, end)} replaced by an inner piece. An event is copied once, however deep its member lies.
 */
@SuppressWarnings("ArrayRecordComponent") // The record's own array, never compared.
public record Piece(
    byte[] whole, int from, int start, @Nullable Piece inner, int end, int to, int length) {
  public static Piece of(byte[] whole, int from, int to) {
    return new Piece(whole, from, to, null, to, to, to - from);
  }

  public static Piece of(byte[] whole) {
    return of(whole, 0, whole.length);
  }

  /** Returns {@code text[first, last)} with this piece in place of {@code [cut, resume)}. */
  public Piece within(byte[] text, int first, int cut, int resume, int last) {
    return new Piece(text, first, cut, this, resume, last, cut - first + length + last - resume);
  }

  public byte[] toBytes() {
    byte[] bytes = new byte[length];
    int at = 0;
    for (Piece piece = this; piece != null; piece = piece.inner) {
      int head = piece.start - piece.from;
      int tail = piece.to - piece.end;
      System.arraycopy(piece.whole, piece.from, bytes, at, head);
      System.arraycopy(piece.whole, piece.end, bytes, at + piece.length - tail, tail);
      at += head;
    }
    return bytes;
  }
}
