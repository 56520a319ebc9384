package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Matches;
import io.tsnorm.input.avro.AvroPayload;
import io.tsnorm.input.avro.AvroWalker;
import io.tsnorm.output.Event;
import io.tsnorm.output.FlagNames;
import io.tsnorm.output.Framing;
import io.tsnorm.output.Output;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.avro.Derivations;
import io.tsnorm.registry.RegistryConfig;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** JSON stays JSON, and Avro stays Avro. Only the timestamps change. */
public final class InlineShape implements OutputShape {
  private record Retyped(AvroPlan plan, Schema schema) {}

  private final OutputStyle style;
  private final boolean readsAvro;
  private final Derivations<Retyped> derivations = new Derivations<>(this::retype);

  public InlineShape(PipelineConfig config, Problems problems) {
    style = config.style();
    readsAvro = config.sources().stream().anyMatch(source -> source.format().lendsSchema());
    InlineCheck.check(config, problems);
    if (readsAvro) {
      RegistryConfig.requireSubjectsByTopic(config.clientSettings(), problems);
    } else if (config.serializer() != null) {
      problems.add("tsnorm.output.serializer", "is for Avro, and inline output of JSON is JSON");
    }
  }

  private Retyped retype(SourceConfig source, Schema input) {
    AvroPlan plan = AvroPlan.of(input, source, style);
    return new Retyped(plan, RetypedSchema.of(plan, style.columns()));
  }

  @Override
  public Writer newWriter(Framing framing) {
    return new InlineWriter(framing);
  }

  @Override
  public @Nullable Schema fixedSchema() {
    return null;
  }

  @Override
  public boolean needsRegistry() {
    return readsAvro;
  }

  @Override
  public boolean writesInPlace() {
    return true;
  }

  @Override
  public @Nullable UnaryOperator<Schema> derivedSchemas(SourceConfig source) {
    return source.format().lendsSchema() ? input -> derivations.of(source, input).schema() : null;
  }

  /** Returns the headers to send. Flags that an earlier job has set do not hold for this one. */
  private static Headers headersOf(Event event) {
    Headers headers = event.headers();
    if (event.flags() == 0 && headers.lastHeader(FlagNames.HEADER) == null) {
      return headers;
    }
    Headers own = new RecordHeaders(headers.toArray()).remove(FlagNames.HEADER);
    return event.flags() == 0 ? own : own.add(FlagNames.HEADER, FlagNames.of(event.flags()));
  }

  private final class InlineWriter implements Writer {
    private final Framing framing;
    private final TimeText times = new TimeText(style);
    private final AvroWalker walker = new AvroWalker(Matches.none());
    private final BiFunction<SourceConfig, Schema, Retyped> retypings = derivations.forOneThread();
    private @Nullable ConnectRewrite connect;

    InlineWriter(Framing framing) {
      this.framing = framing;
    }

    @Override
    public Output write(Event event) {
      List<Placed> placed = Placed.allOf(event);
      if (event.payload() instanceof AvroPayload avro) {
        Retyped retyped = retypings.apply(event.source(), avro.data().schema());
        AvroRewrite rewrite = new AvroRewrite(avro.data(), placed, walker, times, style.columns());
        return framing.frame(retyped.schema(), rewrite.write(retyped.plan()), headersOf(event));
      }
      TextRewrite rewrite = new TextRewrite(event.payload().bytes(), false, times, style.columns());
      if (event.payload().hasSchema()) {
        connect = connect == null ? new ConnectRewrite(style, times) : connect;
        connect.rewrite(event, placed, rewrite.splice());
      }
      for (Placed each : placed) {
        rewrite.replace(each.stamp(), each.place());
      }
      return new Output(rewrite.finish(), headersOf(event), null);
    }
  }
}
