package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Inline JSON differs from its input only at the timestamps. java.time writes what is expected. */
class InlinePropertyTest {
  private static final DateTimeFormatter MICROS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSXXX");
  private static final List<String> OTHERS =
      List.of("1.50", "-0", "1E+2", "true", "null", "\"é😀\"", "\"\\u00e9\\/\\n\"", "[ ]", "{}");

  private final Rig utc = InlineJsonTest.rig("field.any.path=**.*_at");
  private final Rig sender = InlineJsonTest.rig("field.any.path=**.*_at", "output.zone=sender");

  /** A piece of the input, and what it has to become. */
  private record Piece(String in, String out) {}

  @Property(seed = "14", tries = 1500)
  void onlyTheTimestampsChange(@ForAll long seed, @ForAll boolean keepsOffset) {
    Document document = new Document(new Random(seed), keepsOffset);
    List<Piece> pieces = new ArrayList<>();
    document.object(pieces, 0);
    byte[] in = pieces.stream().map(Piece::in).collect(Collectors.joining()).getBytes(UTF_8);
    Outcome outcome = (keepsOffset ? sender : utc).run(in);
    assertThat(outcome).isInstanceOf(Outcome.Accepted.class);
    assertThat(((Outcome.Accepted) outcome).value())
        .asString(UTF_8)
        .isEqualTo(pieces.stream().map(Piece::out).collect(Collectors.joining()));
  }

  private record Document(Random random, boolean keepsOffset) {
    void object(List<Piece> into, int depth) {
      same(into, "{");
      int count = 1 + random.nextInt(4);
      int main = depth == 0 ? random.nextInt(count) : -1;
      for (int i = 0; i < count; i++) {
        boolean isTime = i == main || random.nextInt(3) == 0;
        same(into, i == 0 ? "" : ",");
        same(into, i == main ? "\"ts\"" : "\"k" + i + (isTime ? "\\u005fat\"" : "\""));
        same(into, ":");
        if (isTime) {
          into.add(time());
        } else {
          value(into, depth + 1);
        }
      }
      same(into, "}");
    }

    private void value(List<Piece> into, int depth) {
      switch (depth > 4 ? 0 : random.nextInt(5)) {
        case 1 -> object(into, depth);
        case 2 -> {
          same(into, "[");
          value(into, depth + 1);
          same(into, ",");
          value(into, depth + 1);
          same(into, "]");
        }
        case 3 -> objectInAString(into, depth);
        default -> same(into, OTHERS.get(random.nextInt(OTHERS.size())));
      }
    }

    private void objectInAString(List<Piece> into, int depth) {
      List<Piece> inner = new ArrayList<>();
      object(inner, depth);
      into.add(new Piece("\"", "\""));
      for (Piece piece : inner) {
        String in = escape(piece.in(), true);
        into.add(new Piece(in, piece.in().equals(piece.out()) ? in : escape(piece.out(), false)));
      }
      into.add(new Piece("\"", "\""));
    }

    /** Where it is free to, it writes some characters as escapes that need not be. */
    private String escape(String text, boolean freely) {
      StringBuilder out = new StringBuilder();
      for (int point : text.codePoints().toArray()) {
        if (point < ' ' || (freely && random.nextInt(8) == 0)) {
          for (char unit : Character.toChars(point)) {
            out.append("\\u%04X".formatted((int) unit));
          }
        } else {
          out.append(point == '"' || point == '\\' ? "\\" : "").appendCodePoint(point);
        }
      }
      return out.toString();
    }

    private Piece time() {
      Instant instant =
          Instant.ofEpochSecond(
              random.nextLong(1_000_000_000, 2_000_000_000), random.nextInt(1_000_000) * 1000L);
      OffsetDateTime local =
          instant.atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 57)));
      OffsetDateTime inUtc = instant.atOffset(ZoneOffset.UTC);
      String micros = Long.toString(ChronoUnit.MICROS.between(Instant.EPOCH, instant));
      return switch (random.nextInt(3)) {
        case 0 -> piece(micros, inUtc);
        case 1 ->
            piece(
                "{\"seconds\": %d, \"nanos\": %d}"
                    .formatted(instant.getEpochSecond(), instant.getNano()),
                inUtc);
        default ->
            piece(
                "\"" + MICROS.format(local).replace('T', ' ') + "\"", keepsOffset ? local : inUtc);
      };
    }

    private static Piece piece(String in, OffsetDateTime out) {
      return new Piece(in, "\"" + MICROS.format(out) + "\"");
    }

    private void same(List<Piece> into, String text) {
      String spaced = space() + text + space();
      into.add(new Piece(spaced, spaced));
    }

    private String space() {
      return List.of("", "", "", " ", "\r\n\t").get(random.nextInt(5));
    }
  }
}
