package io.tsnorm.input.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Piece;
import io.tsnorm.input.Pieces;
import io.tsnorm.input.Splitter;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.json.EmbeddedJson;
import io.tsnorm.json.JsonScanner;
import io.tsnorm.json.JsonTree;
import io.tsnorm.text.SafeText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes an event of each member of a batch: the document with each starred array cut to one member,
 * and every other byte as it was. Of an array at the top, only the member is kept.
 */
final class JsonSplitter implements Splitter {
  private final List<Step> steps;
  private final int firstStar;
  private final TextDecoder decoder;
  private final String keyPrefix;
  private final JsonTree document = new JsonTree();
  private final JsonScanner outline;

  JsonSplitter(SourceConfig source) {
    steps = source.batch();
    firstStar = steps.indexOf(FieldPath.EACH);
    decoder = new TextDecoder(source);
    keyPrefix = source.keyPrefix();
    outline = new JsonScanner(document).openingOnly(steps.size());
  }

  /** The members themselves are checked when their events are read, which saves a pass. */
  @Override
  public @Nullable List<Piece> split(InputRecord record, byte[] value) {
    byte[] json = JsonReader.textOf(value, decoder, keyPrefix);
    try {
      int end = outline.scan(json, 0, null);
      if (end != json.length) {
        throw JsonFault.explain(json, end, keyPrefix);
      }
      return eventsOf(record);
    } catch (InputException e) {
      // An earlier fault in a member may be the cause.
      check(value);
      throw e;
    }
  }

  @Override
  public void check(byte[] value) {
    byte[] json = JsonReader.textOf(value, decoder, keyPrefix);
    int end = new JsonScanner(null).scan(json, 0, null);
    if (end != json.length) {
      throw JsonFault.explain(json, end, keyPrefix);
    }
  }

  private @Nullable List<Piece> eventsOf(InputRecord record) {
    // An event has left a top-level array behind, and a sender may leave it out for one member.
    List<Piece> events = firstStar == 0 && record.isEvent() ? null : cutWhole(document, 0);
    if (events == null && firstStar == 0) {
      events = cutWhole(document, 1);
    }
    if (events != null) {
      events.replaceAll(decoder::marked);
    }
    return events;
  }

  private @Nullable List<Piece> cutWhole(JsonTree tree, int step) {
    if (!tree.isWhole()) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
    return cut(tree, JsonTree.ROOT, step);
  }

  /** Returns what stands in place of a value in each event, or null if no member lies below it. */
  private @Nullable List<Piece> cut(JsonTree tree, int value, int step) {
    if (step == steps.size()) {
      return null;
    }
    if (tree.kind(value) == JsonTree.Kind.STRING) {
      return cutInString(tree, value, step);
    }
    if (steps.get(step) instanceof FieldPath.Each) {
      return tree.kind(value) == JsonTree.Kind.ARRAY ? cutArray(tree, value, step) : null;
    }
    int child = child(tree, value, steps.get(step));
    List<Piece> inner = child < 0 ? null : cut(tree, child, step + 1);
    if (inner == null) {
      return null;
    }
    Pieces pieces = new Pieces();
    pieces.addReplacing(
        tree.bytes(),
        tree.start(value),
        tree.start(child),
        tree.end(child),
        tree.end(value),
        inner);
    return pieces.toList();
  }

  private @Nullable List<Piece> cutArray(JsonTree tree, int array, int step) {
    if (tree.after(array) == array + 1) {
      if (step == firstStar) {
        throw Pieces.emptyBatch("its array is empty");
      }
      return null;
    }
    byte[] json = tree.bytes();
    int start = tree.start(array);
    int end = tree.end(array);
    int bracket = step == 0 ? 0 : 1;
    Pieces pieces = new Pieces();
    for (int member = array + 1; member < tree.after(array); member = tree.after(member)) {
      List<Piece> inner = cut(tree, member, step + 1);
      if (inner == null) {
        inner = List.of(Piece.of(json, tree.start(member), tree.end(member)));
      }
      pieces.addReplacing(json, start, start + bracket, end - bracket, end, inner);
    }
    return pieces.toList();
  }

  private @Nullable List<Piece> cutInString(JsonTree tree, int string, int step) {
    JsonTree embedded = EmbeddedJson.treeOf(tree, string);
    List<Piece> inner = embedded == null ? null : cutWhole(embedded, step);
    if (inner == null) {
      return null;
    }
    if (!UTF_8.newEncoder().canEncode(tree.text(string))) {
      throw InputException.malformed("the string that holds the batch has half a surrogate pair");
    }
    int start = tree.start(string);
    int end = tree.end(string);
    Pieces pieces = new Pieces();
    for (Piece piece : inner) {
      byte[] escaped =
          JsonStringEncoder.getInstance().quoteAsUTF8(new String(piece.toBytes(), UTF_8));
      pieces.addReplacing(tree.bytes(), start, start + 1, end - 1, end, List.of(Piece.of(escaped)));
    }
    return pieces.toList();
  }

  /** Returns the value that a key or an index leads to, or -1. */
  private static int child(JsonTree tree, int parent, Step step) {
    int found = -1;
    if (step instanceof FieldPath.Name key && tree.kind(parent) == JsonTree.Kind.OBJECT) {
      for (int at = parent + 1; at < tree.after(parent); at = tree.after(at + 1)) {
        if (tree.text(at).equals(key.name())) {
          if (found >= 0) {
            throw new InputException(
                ErrorCode.AMBIGUOUS,
                "the record has " + SafeText.quote(key.name()) + " twice, so it cannot be split");
          }
          found = at + 1;
        }
      }
    } else if (step instanceof FieldPath.Index index && tree.kind(parent) == JsonTree.Kind.ARRAY) {
      found = parent + 1;
      for (int i = 0; i < index.index() && found < tree.after(parent); i++) {
        found = tree.after(found);
      }
    }
    return found < tree.after(parent) ? found : -1;
  }
}
