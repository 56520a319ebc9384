package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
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
  private final OutputStyle style;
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
    rewrite.finish();
    return whole.apply();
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
              Plan plan = new Planner(event.source(), columns).plan(envelope.type(), state);
              return RetypedEnvelope.of(envelope.schema(), plan, style);
            });
  }
}
