package io.tsnorm.input;

import java.util.function.BiConsumer;

/** A value that is a list of named texts, as a CSV row or a line of pairs is. */
public interface FlatPayload extends Payload {
  /**
   * Hands over each name with its text, in order. A name may come more than once.
   *
   * @throws io.tsnorm.extract.InputException if a text is cut short
   */
  void forEachField(BiConsumer<String, String> action);
}
