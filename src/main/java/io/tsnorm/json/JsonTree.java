package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Value;
import io.tsnorm.path.PathState;
import io.tsnorm.text.NameTable;
import io.tsnorm.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Where each key and value of a document lies. They are numbered in the order of the text, so the
 * members of value {@code v} run from {@code v + 1} to {@code after(v)}; in an object, keys and
 * values take turns. Nothing is copied or converted until it is asked for.
 */
public final class JsonTree {
  public static final int ROOT = 0;

  private static final int FIRST_ROOM = 256;
  private static final int KEPT_ROOM = 1 << 14;
  // A string holds nothing, so its entry in afters can say this instead.
  private static final int HAS_ESCAPES = -1;

  /** What a value is. A number may be NaN or Infinity. */
  public enum Kind {
    OBJECT,
    ARRAY,
    STRING,
    NUMBER,
    BOOLEAN,
    NULL
  }

  private byte[] json = new byte[0];
  private int[] starts = new int[FIRST_ROOM];
  private int[] ends = new int[FIRST_ROOM];
  private int[] afters = new int[FIRST_ROOM];
  private int count;
  private int values;

  /**
   * Returns the tree of a document that is known to be sound.
   *
   * @throws InputException if it has too many values
   */
  public static JsonTree of(byte[] document) {
    JsonTree tree = new JsonTree();
    tree.read(document);
    if (!tree.isWhole()) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
    return tree;
  }

  /** Returns the first keys of the sound object that starts at an index. */
  public static List<String> keysAt(byte[] json, int start, int most) {
    List<String> keys = new ArrayList<>();
    JsonScanner values = new JsonScanner(null).openingOnly(0);
    for (int i = JsonTokens.space(json, start + 1); json[i] == '"' && keys.size() < most; ) {
      int end = JsonTokens.restOfString(json, Utf8.nextQuoteOrEscape(json, i + 1));
      keys.add(JsonTokens.unescape(json, i + 1, end - 1));
      i = values.scan(json, JsonTokens.space(json, end) + 1, null);
      i = json[i] == ',' ? JsonTokens.space(json, i + 1) : i;
    }
    return keys;
  }

  /** Takes a document of valid UTF-8, and returns what {@link JsonScanner#scan} does. */
  public int read(byte[] document) {
    return new JsonScanner(this).scan(document, 0, null);
  }

  void reset(byte[] document) {
    json = document;
    count = 0;
    values = 0;
    if (starts.length > KEPT_ROOM) {
      resize(FIRST_ROOM);
    }
  }

  /** Returns the number of a value that starts here. */
  int open(int start) {
    values++;
    return add(start);
  }

  void close(int token, int end, boolean hasEscapes) {
    if (isWhole()) {
      ends[token] = end;
      afters[token] = hasEscapes ? HAS_ESCAPES : count;
    }
  }

  void addKey(int start, int end, boolean hasEscapes) {
    close(add(start), end, hasEscapes);
  }

  private int add(int start) {
    if (!isWhole()) {
      return ROOT;
    }
    if (count == starts.length) {
      resize(2 * count);
    }
    starts[count] = start;
    return count++;
  }

  private void resize(int room) {
    starts = Arrays.copyOf(starts, room);
    ends = Arrays.copyOf(ends, room);
    afters = Arrays.copyOf(afters, room);
  }

  /** False if the document has more than {@link Limits#VALUES}. Nothing else may be asked then. */
  public boolean isWhole() {
    return values <= Limits.VALUES;
  }

  public byte[] bytes() {
    return json;
  }

  /** Returns the index of the first byte, which for a string is its quote. */
  public int start(int token) {
    return starts[token];
  }

  /** Returns the index after the last byte. */
  public int end(int token) {
    return ends[token];
  }

  /** Returns the number of what follows this value and all that it holds. */
  public int after(int token) {
    return hasEscapes(token) ? token + 1 : afters[token];
  }

  public boolean hasEscapes(int token) {
    return afters[token] == HAS_ESCAPES;
  }

  public Kind kind(int token) {
    return switch (json[starts[token]]) {
      case '{' -> Kind.OBJECT;
      case '[' -> Kind.ARRAY;
      case '"' -> Kind.STRING;
      case 't', 'f' -> Kind.BOOLEAN;
      case 'n' -> Kind.NULL;
      default -> Kind.NUMBER;
    };
  }

  /** Returns the text of a string or a key, and anything else as it was written. */
  public String text(int token) {
    if (hasEscapes(token)) {
      return JsonTokens.unescape(json, starts[token] + 1, ends[token] - 1);
    }
    int quotes = kind(token) == Kind.STRING ? 1 : 0;
    return new String(
        json, starts[token] + quotes, ends[token] - starts[token] - 2 * quotes, UTF_8);
  }

  /** Returns the text under an object's key, or nothing if there is none. */
  public String textOf(int object, String key) {
    int value = member(object, key);
    return value < 0 ? "" : text(value);
  }

  /** Returns a value as a path would find it. */
  public Value value(int token) {
    return JsonScanner.valueOf(json, starts[token], ends[token], hasEscapes(token));
  }

  /** Returns a key's index, or -1. Keys mostly come in order, so a guess saves the hashing. */
  public int indexIn(NameTable names, int key, int guess) {
    if (hasEscapes(key)) {
      // Half of a surrogate pair is no name, since UTF-8 cannot hold it.
      int index = names.indexOf(text(key));
      return index >= 0 && UTF_8.newEncoder().canEncode(text(key)) ? index : -1;
    }
    int from = starts[key] + 1;
    int to = ends[key] - 1;
    return names.isAt(guess, json, from, to) ? guess : names.indexOf(json, from, to);
  }

  /** Steps by a key. */
  public PathState below(PathState state, int key) {
    return hasEscapes(key) ? state.key(text(key)) : state.key(json, starts[key] + 1, ends[key] - 1);
  }

  /** Returns the first value under this key, or -1 if there is none or this is no object. */
  public int member(int object, String key) {
    for (int at = object + 1;
        kind(object) == Kind.OBJECT && at < after(object);
        at = after(at + 1)) {
      if (text(at).equals(key)) {
        return at + 1;
      }
    }
    return -1;
  }

  /** Returns how many members an array has, or how many keys and values an object has. */
  public int length(int container) {
    int length = 0;
    for (int member = container + 1; member < after(container); member = after(member)) {
      length++;
    }
    return length;
  }

  /** Whether two values are equal but for white space, escapes and the order of keys. */
  public boolean isSame(int one, int other) {
    return Arrays.equals(json, starts[one], ends[one], json, starts[other], ends[other])
        || comparable(one).equals(comparable(other));
  }

  private Object comparable(int token) {
    List<Object> members = new ArrayList<>();
    Map<String, Set<Object>> byKey = new HashMap<>();
    boolean isObject = kind(token) == Kind.OBJECT;
    for (int at = token + 1; at < after(token); at = after(at)) {
      if (isObject) {
        byKey.computeIfAbsent(text(at++), key -> new HashSet<>()).add(comparable(at));
      } else {
        members.add(comparable(at));
      }
    }
    return isObject ? byKey : kind(token) == Kind.ARRAY ? members : kind(token) + text(token);
  }
}
