package io.tsnorm.output.typed;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Precision;
import io.tsnorm.extract.Stamp;
import io.tsnorm.output.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record's timestamps, and the style to write them in. */
final class Stamps {
  final Stamp time;
  final List<Stamp> others;
  final OutputStyle style;

  private final @Nullable Precision precision;

  Stamps(Event event, OutputStyle style) {
    time = event.times().main();
    others = event.times().others();
    this.style = style;
    precision = style.chosenPrecision();
  }

  /** Applies {@code output.precision}, if it is set. The columns beside a timestamp do not. */
  Stamp cut(Stamp stamp) {
    return precision == null ? stamp : stamp.cutTo(precision);
  }

  List<Stamp> cut(List<Stamp> stamps) {
    return precision == null ? stamps : stamps.stream().map(this::cut).toList();
  }
}
