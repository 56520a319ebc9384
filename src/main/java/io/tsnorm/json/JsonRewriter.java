package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.TimeText;
import io.tsnorm.extract.Times;
import io.tsnorm.path.PathState;
import io.tsnorm.text.JsonString;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Planner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Rewrites JSON records, and remembers what it made of Connect's schemas. Not shared. */
public final class JsonRewriter {
  private final TimeText text;
  final List<Column> columns;
  private final OutputStyle style;
  // For as long as the reader keeps the schema.
  private final Map<ConnectSchema, Map<PathState, RetypedEnvelope>> known = new WeakHashMap<>();

  public JsonRewriter(OutputStyle style) {
    this.style = style;
    text = new TimeText(style);
    columns = style.columns();
  }

  public OutputStyle style() {
    return style;
  }

  public TimeText times() {
    return text;
  }

  public byte[] rewrite(byte[] record, Times times) {
    Splice whole = new Splice(record);
    TextRewrite rewrite = new TextRewrite(this, times, whole);
    for (Edit edit : Edits.of(times, columns, this::planOf)) {
      rewrite.apply(edit);
    }
    String newField = times.matches().source().find().newField();
    if (newField != null) {
      Matches matches = times.matches();
      Match top =
          matches.declared().stream()
              .filter(JsonRewriter::isRecord)
              .reduce(matches.top(), (a, b) -> b);
      rewrite.addField(top, newField);
    }
    rewrite.finish();
    return whole.apply();
  }

  /**
   * Returns a timestamp and its columns as the members of an object, which Connect's schema may
   * declare.
   */
  public String membersOf(String name, Stamp stamp, boolean isDeclared) {
    StringBuilder members = new StringBuilder(JsonString.quote(name));
    members.append(':').append(new String(timeOf(stamp, isDeclared), UTF_8));
    for (Column column : columns) {
      members.append(',').append(JsonString.quote(column.nameBeside(name)));
      members.append(':').append(TextRewrite.valueOf(column, stamp, style, isDeclared));
    }
    return members.toString();
  }

  byte[] timeOf(Stamp stamp, boolean isDeclared) {
    return isDeclared ? text.connectJson(stamp) : text.json(stamp);
  }

  /** Whether it is the payload of an envelope that is the whole record. */
  private static boolean isRecord(Match payload) {
    return payload.matches().top().equals(payload.parent());
  }

  /** Returns the rewrite of the texts in a record of another format. */
  public TextRewrite forStringsOf(Times times) {
    return new TextRewrite(this, times, null);
  }

  public @Nullable Plan planOf(Match payload) {
    return envelopeOf(payload).plan();
  }

  /** Takes the payload of one of Connect's envelopes. */
  RetypedEnvelope envelopeOf(Match payload) {
    ConnectSchema.Envelope envelope =
        (ConnectSchema.Envelope) Objects.requireNonNull(payload.declaration());
    return known
        .computeIfAbsent(envelope.schema(), schema -> new HashMap<>(2))
        .computeIfAbsent(
            payload.state(),
            state -> {
              Plan plan =
                  new Planner(payload.matches().source(), columns)
                      .plan(envelope.type(), state, isRecord(payload));
              return RetypedEnvelope.of(envelope.schema(), plan, style);
            });
  }
}
