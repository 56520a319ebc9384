package io.tsnorm.config;

import io.tsnorm.config.FieldPath.Root;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.List;

/** Parses a {@link FieldPath}. A plus binds more tightly than a comma. */
final class FieldPathParser {
  private final String text;
  private boolean starsSearch = true;
  private int at;

  FieldPathParser(String text) {
    this.text = text;
  }

  /** Parses the path of one value, in which a star outside brackets is a character of a key. */
  static FieldPath literal(String text) {
    FieldPathParser parser = new FieldPathParser(text);
    parser.starsSearch = false;
    return parser.parse();
  }

  FieldPath parse() {
    List<List<Selector>> alternatives = new ArrayList<>();
    do {
      List<Selector> parts = new ArrayList<>();
      do {
        parts.add(selector());
      } while (take("+"));
      alternatives.add(List.copyOf(parts));
    } while (take(","));
    if (at < text.length()) {
      throw expected("a dot, a comma, a plus or the end");
    }
    return new FieldPath(text, List.copyOf(alternatives));
  }

  private Selector selector() {
    skipSpaces();
    int start = at;
    if (text.startsWith("$.", at)) {
      throw expected("a name: leave out the \"$.\"");
    }
    Root root = take("header:") ? Root.HEADER : take("key:") ? Root.KEY : Root.VALUE;
    List<Step> steps =
        switch (root) {
          case HEADER -> List.of(name(",+"));
          case KEY -> List.of();
          case VALUE -> steps();
        };
    return new Selector(text.substring(start, at).strip(), root, steps);
  }

  private List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    steps.add(take("[") ? bracket() : key());
    while (true) {
      if (take("[")) {
        steps.add(bracket());
      } else if (take(".")) {
        steps.add(key());
      } else {
        return List.copyOf(steps);
      }
    }
  }

  private Step key() {
    FieldPath.Name key = name(".[,+");
    if (!starsSearch || !key.name().contains("*")) {
      return key;
    }
    return key.name().equals("**") ? new FieldPath.AnyDepth() : new FieldPath.Glob(key.name());
  }

  private FieldPath.Name name(String enders) {
    int start = at;
    while (at < text.length() && enders.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String name = text.substring(start, at).strip();
    if (name.isEmpty()) {
      throw expected("a name");
    }
    return new FieldPath.Name(name);
  }

  private Step bracket() {
    Step step;
    if (take("*")) {
      step = FieldPath.EACH;
    } else if (take("\"")) {
      step = quoted('"');
    } else if (take("'")) {
      step = quoted('\'');
    } else {
      step = index();
    }
    if (!take("]")) {
      throw expected("]");
    }
    return step;
  }

  private Step quoted(char quote) {
    StringBuilder name = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != quote; at++) {
      if (text.charAt(at) == '\\' && at + 1 < text.length()) {
        at++;
      }
      name.append(text.charAt(at));
    }
    if (at == text.length()) {
      throw expected("a closing quote");
    }
    at++;
    return new FieldPath.Name(name.toString());
  }

  private Step index() {
    int start = at;
    while (at < text.length() && at - start < 9 && isDigit(text.charAt(at))) {
      at++;
    }
    if (at == start) {
      throw expected("an index from 0, * or a name in quotes");
    }
    return new FieldPath.Index(Integer.parseInt(text.substring(start, at)));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private boolean take(String token) {
    skipSpaces();
    boolean found = text.startsWith(token, at);
    if (found) {
      at += token.length();
    }
    return found;
  }

  private void skipSpaces() {
    while (at < text.length() && text.charAt(at) == ' ') {
      at++;
    }
  }

  private IllegalArgumentException expected(String what) {
    return new IllegalArgumentException(
        SafeText.quote(text) + ", index " + at + ": expected " + what);
  }
}
