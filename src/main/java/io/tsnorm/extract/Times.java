package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.encoding.Flag;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The timestamps of one record. It is made anew for each, which the collector finds cheaper than
 * new references in an old object.
 */
public final class Times {
  /**
   * A member that a path with a star has reached, and that gave no timestamp.
   *
   * @param position how many of the further timestamps come before it
   * @param place null if nothing stands there
   */
  public record Gap(String field, List<Step> member, int position, @Nullable Place place) {}

  final Matches matches;
  final long recordTime;
  final Outline record;

  private @Nullable Stamp main;
  private @Nullable List<Stamp> others;
  private @Nullable List<Gap> gaps;
  private @Nullable List<Match> unread;
  private int flags;

  /** Takes the record's Kafka timestamp, which is negative if it has none. */
  public Times(Matches matches, long recordTime, Outline record) {
    this.matches = matches;
    this.recordTime = recordTime;
    this.record = record;
  }

  /** Takes the main timestamp, if there is one, and then the further ones. */
  public void add(Stamp stamp) {
    flags |= stamp.flags();
    if (stamp.field().equals(FieldConfig.MAIN)) {
      main = stamp;
    } else {
      others = others == null ? new ArrayList<>() : others;
      others.add(stamp);
    }
  }

  void addGap(String field, List<Step> member, @Nullable Place place) {
    gaps = gaps == null ? new ArrayList<>() : gaps;
    gaps.add(new Gap(field, member, others().size(), place));
  }

  /** Notes on the main timestamp that these values could not be read, and were left out. */
  void noteSkipped(List<Match> values) {
    flags |= Flag.FIELD_SKIPPED.bit();
    main = main == null ? null : main.with(Flag.FIELD_SKIPPED);
    unread = unread == null ? new ArrayList<>() : unread;
    unread.addAll(values);
  }

  public Matches matches() {
    return matches;
  }

  /** Returns null if the record has none, which only inline output allows. */
  public @Nullable Stamp mainIfAny() {
    return main;
  }

  public Stamp main() {
    return Objects.requireNonNull(main);
  }

  public List<Stamp> others() {
    return others == null ? List.of() : others;
  }

  public List<Gap> gaps() {
    return gaps == null ? List.of() : gaps;
  }

  List<Match> unread() {
    return unread == null ? List.of() : unread;
  }

  /** Returns the flags of all the timestamps. */
  public int flags() {
    return flags;
  }
}
