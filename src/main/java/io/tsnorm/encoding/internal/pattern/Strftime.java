package io.tsnorm.encoding.internal.pattern;

import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.IsoFields.WEEK_BASED_YEAR;
import static java.time.temporal.IsoFields.WEEK_OF_WEEK_BASED_YEAR;

import io.tsnorm.encoding.internal.pattern.StrptimeSyntax.Token;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.Zone;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Writes the conversions of {@link StrptimeSyntax} as GNU's {@code date} does. */
record Strftime(Locale locale, @Nullable Zone zone) {
  // How the zone rules name an offset that has no abbreviation.
  private static final DateTimeFormatter OFFSET_AS_NAME =
      DateTimeFormatter.ofPattern("x", Locale.ROOT);

  private interface Part extends Function<ZonedDateTime, String> {}

  static Function<ZonedDateTime, String> compile(String text, Locale locale, @Nullable Zone zone) {
    return new Strftime(locale, zone).all(text);
  }

  private Part all(String text) {
    List<Part> parts = StrptimeSyntax.tokens(text).stream().map(this::part).toList();
    return time -> {
      StringBuilder out = new StringBuilder();
      parts.forEach(part -> out.append(part.apply(time)));
      return out.toString();
    };
  }

  private Part part(Token token) {
    if (!token.isConversion()) {
      return literal(token, String.valueOf(token.letter()));
    }
    String expansion = StrptimeSyntax.expansionOf(token.letter());
    if (expansion != null) {
      allow(token, "");
      return all(expansion);
    }
    return switch (token.letter()) {
      case '%' -> literal(token, "%");
      case 'n' -> literal(token, "\n");
      case 't' -> literal(token, "\t");
      case 'Y' -> number(token, 4, "0", ZonedDateTime::getYear);
      case 'y' -> number(token, 2, "0", time -> time.getYear() % 100);
      case 'G' -> number(token, 4, "0", time -> time.get(WEEK_BASED_YEAR));
      case 'V' -> number(token, 2, "0", time -> time.get(WEEK_OF_WEEK_BASED_YEAR));
      case 'm' -> number(token, 2, "0", ZonedDateTime::getMonthValue);
      case 'd' -> number(token, 2, "0", ZonedDateTime::getDayOfMonth);
      case 'e' -> number(token, 2, " ", ZonedDateTime::getDayOfMonth);
      case 'j' -> number(token, 3, "0", ZonedDateTime::getDayOfYear);
      case 'u' -> number(token, 1, "0", time -> time.getDayOfWeek().getValue());
      case 'w' -> number(token, 1, "0", time -> time.getDayOfWeek().getValue() % 7);
      case 'H' -> number(token, 2, "0", ZonedDateTime::getHour);
      case 'k' -> number(token, 2, " ", ZonedDateTime::getHour);
      case 'I' -> number(token, 2, "0", time -> time.get(CLOCK_HOUR_OF_AMPM));
      case 'l' -> number(token, 2, " ", time -> time.get(CLOCK_HOUR_OF_AMPM));
      case 'M' -> number(token, 2, "0", ZonedDateTime::getMinute);
      case 'S' -> number(token, 2, "0", ZonedDateTime::getSecond);
      case 's' -> number(token, 1, "0", ZonedDateTime::toEpochSecond);
      case 'b', 'h' -> name(token, letters("MMM"));
      case 'B' -> name(token, letters("MMMM"));
      case 'a' -> name(token, letters("EEE"));
      case 'A' -> name(token, letters("EEEE"));
      case 'p' -> name(token, letters("a"));
      case 'P' -> name(token, letters("a").andThen(half -> half.toLowerCase(locale)));
      case 'Z' -> name(token, this::abbreviation);
      case 'z' -> offset(token);
      case 'L' -> fraction(token, 3);
      case 'f' -> fraction(token, 6);
      case 'N' -> fraction(token, 9);
      default -> throw unwritable(token);
    };
  }

  private static Part literal(Token token, String text) {
    allow(token, "");
    return time -> text;
  }

  private static Part number(
      Token token, int width, String usualPad, ToLongFunction<ZonedDateTime> field) {
    String pad =
        switch (allow(token, "[-_0]?")) {
          case "-" -> "";
          case "_" -> " ";
          case "0" -> "0";
          default -> usualPad;
        };
    return time -> {
      String digits = Long.toString(field.applyAsLong(time));
      return pad.repeat(Math.max(0, width - digits.length())) + digits;
    };
  }

  private Part name(Token token, Function<ZonedDateTime, String> name) {
    boolean upper = !allow(token, "\\^?").isEmpty();
    return time -> upper ? name.apply(time).toUpperCase(locale) : name.apply(time);
  }

  private Part offset(Token token) {
    int colons = allow(token, ":{0,2}").length();
    String layout = List.of("+HHMM", "+HH:MM", "+HH:MM:SS").get(colons);
    return of(new DateTimeFormatterBuilder().appendOffset(layout, layout.replaceAll("\\w", "0")));
  }

  // With a point and no width, as in Rust's %.f, it has as many digits as it needs.
  private Part fraction(Token token, int usualDigits) {
    String modifiers = allow(token, "\\.?[1-9]?");
    boolean point = modifiers.startsWith(".");
    String width = modifiers.replace(".", "");
    int most = !width.isEmpty() ? Integer.parseInt(width) : point ? 9 : usualDigits;
    int fewest = point && width.isEmpty() ? 0 : most;
    return of(new DateTimeFormatterBuilder().appendFraction(NANO_OF_SECOND, fewest, most, point));
  }

  private String abbreviation(ZonedDateTime time) {
    int offset = time.getOffset().getTotalSeconds();
    String name = zone == null ? null : zone.abbreviation(time.toEpochSecond(), offset);
    return name != null ? name : offset == 0 ? "UTC" : OFFSET_AS_NAME.format(time);
  }

  private Part letters(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, locale)::format;
  }

  private Part of(DateTimeFormatterBuilder builder) {
    return builder.toFormatter(locale)::format;
  }

  /** Returns the token's modifiers, if they are among those that its conversion takes. */
  private static String allow(Token token, String regex) {
    if (!token.modifiers().matches(regex)) {
      throw unwritable(token);
    }
    return token.modifiers();
  }

  private static IllegalArgumentException unwritable(Token token) {
    return new IllegalArgumentException(
        SafeText.quote("%" + token.modifiers() + token.letter()) + " cannot be written");
  }
}
