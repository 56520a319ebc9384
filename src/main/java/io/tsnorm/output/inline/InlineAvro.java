package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.avro.AvroBlocks;
import io.tsnorm.input.avro.AvroCursor;
import io.tsnorm.input.avro.AvroPayload;
import io.tsnorm.json.JsonRewriter;
import io.tsnorm.json.Splice;
import io.tsnorm.json.TextRewrite;
import io.tsnorm.output.Event;
import io.tsnorm.output.Framing;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.AvroColumns;
import io.tsnorm.output.avro.Derivations;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.Plan;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;

/** Carries out the edits of Avro records, and copies every other byte. Shared by all threads. */
final class InlineAvro {
  private static final byte[] NO_PREFIX = new byte[WireFormat.PREFIX_LENGTH];

  private final OutputStyle style;
  private final Derivations<RetypedSchema> derivations;

  InlineAvro(OutputStyle style) {
    this.style = style;
    derivations = new Derivations<>((source, input) -> new RetypedSchema(input, source, style));
  }

  UnaryOperator<Schema> schemasFor(SourceConfig source) {
    return input -> derivations.of(source, input).schema();
  }

  /** Takes what rewrites the JSON and the words that strings may hold. */
  OutputShape.Writer newWriter(JsonRewriter json, Framing framing) {
    BiFunction<SourceConfig, Schema, RetypedSchema> retypings = derivations.forOneThread();
    return event -> {
      AvroPayload payload = (AvroPayload) event.payload();
      RetypedSchema retyped = retypings.apply(event.source(), payload.data().schema());
      byte[] data = rewrite(event, payload, retyped, json);
      return framing.frame(retyped.schema(), data, InlineShape.headersOf(event));
    };
  }

  /** Returns the record behind a prefix that names schema 0. */
  private byte[] rewrite(
      Event event, AvroPayload payload, RetypedSchema retyped, JsonRewriter json) {
    Splice record = new Splice(payload.data().bytes());
    record.replace(0, payload.data().offset(), NO_PREFIX);
    for (AvroBlocks.SizedHead head : payload.sizedBlocks()) {
      // The size would no longer hold, so it is left out.
      AvroBuffer count = new AvroBuffer(0);
      count.writeLong(head.count());
      record.replace(head.start(), head.end(), count.withoutPrefix());
    }
    TextRewrite strings = json.forStringsOf(event.times());
    List<Edit> edits =
        Edits.of(
            event.times(),
            style.columns(),
            match -> match.step() == null ? retyped.plan() : json.planOf(match));
    for (Edit edit : edits) {
      if (edit.match().string() != null) {
        strings.apply(edit);
      } else if (edit.isRetyped()) {
        AvroBuffer out = new AvroBuffer(Long.BYTES);
        retyped.timeOf(Objects.requireNonNull(edit.plan())).write(edit.stamp(), out);
        writeColumns(edit, out);
        record.replace(edit.match().start(), edit.match().end(), out.withoutPrefix());
      } else {
        strings.applyToContent(edit);
        AvroBuffer out = new AvroBuffer(0);
        writeColumns(edit, out);
        record.replace(edit.match().end(), edit.match().end(), out.withoutPrefix());
      }
    }
    Plan.NewField added = retyped.plan() == null ? null : retyped.plan().newField();
    if (added != null) {
      AvroBuffer out = new AvroBuffer(Long.BYTES);
      Stamp main = event.times().mainIfAny();
      retyped.timeOf(added).write(main, out);
      style.columns().forEach(column -> AvroColumns.writeOptional(column, main, style, out));
      record.replace(record.text().length, record.text().length, out.withoutPrefix());
    }
    strings.finishStrings().forEach((string, content) -> replaceString(string, content, record));
    return record.apply();
  }

  private static void replaceString(Match string, byte[] content, Splice record) {
    AvroCursor in = new AvroCursor(string.text(), string.start(), string.end());
    if (string.branch() >= 0) {
      in.readLong();
    }
    AvroBuffer out = new AvroBuffer(AvroBuffer.sizeOfBytes(content.length));
    out.writeBytes(content);
    record.replace(in.position(), string.end(), out.withoutPrefix());
  }

  private void writeColumns(Edit edit, AvroBuffer out) {
    for (String suffix : edit.columnSuffixes()) {
      for (Column column : style.columns()) {
        String emptied = column == Column.ORIGINAL ? edit.emptied() : null;
        if (emptied == null) {
          AvroColumns.writeOptional(column, edit.stampFor(suffix), style, out);
        } else {
          out.writeLong(1);
          out.writeString(emptied);
        }
      }
    }
  }
}
