package io.tsnorm.cli.print;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tsnorm.deadletter.Summary;
import io.tsnorm.delivery.Letter;
import io.tsnorm.input.InputRecord;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Dead letters as the commands print them. Anyone can write to a topic, so all is escaped. */
public final class LetterText {
  private static final int NAME = 100;
  private static final int PAYLOAD = 300;
  private static final int MESSAGE = 1100;
  private static final int HANG = 4;

  private LetterText() {}

  public static void print(Summary summary, Screen out) {
    for (Summary.Group group : summary.groups()) {
      String field =
          group.field().isEmpty() ? "" : ", field " + SafeText.escape(group.field(), NAME);
      out.println();
      out.say(
          "%7s  ".formatted(group.count()),
          SafeText.escape(group.code(), NAME) + ", source " + group.source() + field);
      out.say("         ", "such as " + group.where() + ":");
      out.say("         ", SafeText.escape(group.message(), MESSAGE));
    }
  }

  public static void print(Letter letter, Screen out) {
    byte[] value = letter.original().value();
    String heading =
        "%s%s (%s, attempt %s)"
            .formatted(
                SafeText.escape(letter.code(), NAME),
                letter.field().isEmpty() ? "" : " in field " + SafeText.quote(letter.field()),
                letter.where(),
                letter.attempts());
    out.say("", heading, HANG);
    out.say("  ", SafeText.escape(letter.message(), MESSAGE), HANG);
    out.say(
        "  ",
        letter.omitted().isEmpty() ? payload(value) : "(too large to keep in the letter)",
        HANG);
  }

  private static String payload(byte @Nullable [] value) {
    if (value == null) {
      return "(tombstone)";
    }
    String text = utf8(value);
    return text == null ? "(" + value.length + " bytes, not text)" : SafeText.escape(text, PAYLOAD);
  }

  public static String json(Letter letter) {
    InputRecord original = letter.original();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("error", letter.code())
            .put("field", letter.field())
            .put("message", letter.message())
            .put("value", letter.value())
            .put("topic", original.topic())
            .put("partition", original.partition())
            .put("offset", original.offset())
            .put("timestamp", original.timestamp())
            .put("attempts", letter.attempts());
    if (!letter.omitted().isEmpty()) {
      json.put("omitted", letter.omitted());
    }
    putBytes(json, "key", original.key());
    putBytes(json, "payload", original.value());
    ArrayNode headers = json.putArray("headers");
    for (Header header : original.headers()) {
      putBytes(headers.addObject().put("name", header.key()), "value", header.value());
    }
    // Jackson leaves C1 controls and direction marks as they are; our escapes are JSON's too.
    return SafeText.escape(json.toString(), Integer.MAX_VALUE);
  }

  /** Puts text under the name, and anything else under NAME_base64. */
  static void putBytes(ObjectNode json, String name, byte @Nullable [] bytes) {
    String text = bytes == null ? null : utf8(bytes);
    if (bytes == null || text != null) {
      json.put(name, text);
    } else {
      json.put(name + "_base64", Base64.getEncoder().encodeToString(bytes));
    }
  }

  private static @Nullable String utf8(byte[] bytes) {
    boolean isText = Utf8.firstInvalid(bytes, 0, bytes.length) < 0;
    return isText ? new String(bytes, StandardCharsets.UTF_8) : null;
  }
}
