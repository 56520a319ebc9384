package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.TimeText;
import io.tsnorm.input.json.ConnectSchema;
import io.tsnorm.output.Event;
import io.tsnorm.path.PathState;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Planner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Rewrites JSON records, and remembers what it made of Connect's schemas. Not shared. */
final class JsonRewriter {
  final TimeText times;
  final List<Column> columns;
  final OutputStyle style;
  // For as long as the reader keeps the schema.
  private final Map<ConnectSchema, Map<PathState, RetypedEnvelope>> known = new WeakHashMap<>();

  JsonRewriter(OutputStyle style) {
    this.style = style;
    times = new TimeText(style);
    columns = style.columns();
  }

  byte[] rewrite(Event event) {
    Splice whole = new Splice(event.payload().bytes());
    TextRewrite rewrite = new TextRewrite(this, event, whole);
    for (Edit edit : Edits.of(event.times(), columns, match -> planOf(match, event))) {
      rewrite.apply(edit);
    }
    String newField = event.source().find().newField();
    if (newField != null) {
      Matches matches = event.times().matches();
      Match record =
          matches.declared().stream()
              .filter(m -> isRecord(m, event))
              .reduce(matches.top(), (a, b) -> b);
      rewrite.addField(record, newField);
    }
    rewrite.finish();
    return whole.apply();
  }

  /**
   * Returns a timestamp and its columns as the members of an object, which Connect's schema may
   * declare.
   */
  String membersOf(String name, Stamp stamp, boolean isDeclared) {
    StringBuilder members = new StringBuilder(Splice.quote(name));
    members.append(':').append(new String(times.json(stamp), UTF_8));
    for (Column column : columns) {
      members.append(',').append(Splice.quote(column.nameBeside(name)));
      members.append(':').append(TextRewrite.valueOf(column, stamp, style, isDeclared));
    }
    return members.toString();
  }

  /** Whether it is the payload of an envelope that is the whole record. */
  private static boolean isRecord(Match payload, Event event) {
    return event.times().matches().top().equals(payload.parent());
  }

  /** Returns the rewrite of the texts in a record of another format. */
  TextRewrite forStringsOf(Event event) {
    return new TextRewrite(this, event, null);
  }

  @Nullable Plan planOf(Match payload, Event event) {
    return envelopeOf(payload, event).plan();
  }

  /** Takes the payload of one of Connect's envelopes. */
  RetypedEnvelope envelopeOf(Match payload, Event event) {
    ConnectSchema.Envelope envelope =
        (ConnectSchema.Envelope) Objects.requireNonNull(payload.declaration());
    return known
        .computeIfAbsent(envelope.schema(), schema -> new HashMap<>(2))
        .computeIfAbsent(
            payload.state(),
            state -> {
              Plan plan =
                  new Planner(event.source(), columns)
                      .plan(envelope.type(), state, isRecord(payload, event));
              return RetypedEnvelope.of(envelope.schema(), plan, style);
            });
  }
}
