package io.tsnorm.encoding.internal.pattern;

import io.tsnorm.encoding.internal.pattern.DatePattern.Field;
import io.tsnorm.encoding.internal.pattern.DatePattern.Form;
import io.tsnorm.encoding.internal.pattern.DatePattern.Step;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns strptime's conversions into steps, with the additions of Python, GNU, Ruby and Rust. */
final class StrptimeSyntax {
  // Padding, widths and colons matter only to a writer.
  private static final String MODIFIERS = "-_^#:EO0123456789";

  /** A conversion with what stands between it and its percent sign, or a plain character. */
  record Token(boolean isConversion, String modifiers, char letter) {}

  private StrptimeSyntax() {}

  static List<Step> parse(String text) {
    List<Step> steps = new ArrayList<>();
    append(steps, text);
    // A leading zero may be left out, but not where numbers touch.
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      boolean touches =
          (i > 0 && steps.get(i - 1).hasDigits())
              || (i + 1 < steps.size() && steps.get(i + 1).hasDigits());
      if (touches && step.max() <= 4 && step.form() != Form.PADDED_DIGITS) {
        steps.set(i, new Step(step.field(), step.form(), step.max(), step.max(), step.literal()));
      }
    }
    return steps;
  }

  static List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '%') {
        tokens.add(new Token(false, "", c));
        continue;
      }
      int start = i;
      i += text.startsWith(".", i) ? 1 : 0;
      while (i < text.length() && MODIFIERS.indexOf(text.charAt(i)) >= 0) {
        i++;
      }
      DatePattern.refuseIf(i == text.length(), "it ends in the middle of a conversion");
      tokens.add(new Token(true, text.substring(start, i), text.charAt(i)));
      i++;
    }
    return tokens;
  }

  /** Returns what a conversion is short for, or null. */
  static @Nullable String expansionOf(char letter) {
    return switch (letter) {
      case 'F' -> "%Y-%m-%d";
      case 'D' -> "%m/%d/%y";
      case 'T' -> "%H:%M:%S";
      case 'R' -> "%H:%M";
      case 'r' -> "%I:%M:%S %p";
      case 'c' -> "%a %b %e %T %Y";
      default -> null;
    };
  }

  private static void append(List<Step> steps, String text) {
    for (Token token : tokens(text)) {
      if (!token.isConversion()) {
        DatePattern.addLiteral(steps, token.letter());
      } else if (token.modifiers().startsWith(".")) {
        steps.add(Step.text(Field.OPEN));
        DatePattern.addLiteral(steps, '.');
        appendConversion(steps, token.letter());
        steps.add(Step.text(Field.CLOSE));
      } else {
        appendConversion(steps, token.letter());
      }
    }
  }

  private static void appendConversion(List<Step> steps, char letter) {
    String expansion = expansionOf(letter);
    if (expansion != null) {
      append(steps, expansion);
    } else if (letter == '%' || letter == 'n' || letter == 't') {
      DatePattern.addLiteral(steps, letter == '%' ? '%' : ' ');
    } else {
      steps.add(step(letter));
    }
  }

  private static Step step(char letter) {
    return switch (letter) {
      case 'Y' -> Step.digits(Field.YEAR, 4, 4);
      case 'y' -> Step.digits(Field.YEAR, 2, 2).as(Form.SHORT_YEAR);
      case 'G' -> Step.digits(Field.WEEK_YEAR, 4, 4);
      case 'V' -> Step.digits(Field.WEEK, 1, 2);
      case 'm' -> Step.digits(Field.MONTH, 1, 2);
      case 'b', 'B', 'h' -> Step.text(Field.MONTH);
      case 'd' -> Step.digits(Field.DAY, 1, 2);
      case 'e' -> Step.digits(Field.DAY, 1, 2).as(Form.PADDED_DIGITS);
      case 'j' -> Step.digits(Field.DAY_OF_YEAR, 1, 3);
      case 'a', 'A' -> Step.text(Field.WEEKDAY);
      case 'u', 'w' -> Step.digits(Field.WEEKDAY, 1, 1);
      case 'p', 'P' -> Step.text(Field.HALF);
      case 'H' -> Step.digits(Field.HOUR, 1, 2);
      case 'k' -> Step.digits(Field.HOUR, 1, 2).as(Form.PADDED_DIGITS);
      case 'I', 'l' -> Step.digits(Field.HOUR, 1, 2).as(Form.HOUR_1_TO_12);
      case 'M' -> Step.digits(Field.MINUTE, 1, 2);
      case 'S' -> Step.digits(Field.SECOND, 1, 2);
      case 'f', 'N', 'L' -> Step.digits(Field.FRACTION, 1, 9);
      case 's' -> Step.text(Field.EPOCH_SECOND);
      case 'z' -> Step.text(Field.OFFSET);
      case 'Z' -> Step.text(Field.ZONE);
      default ->
          throw new IllegalArgumentException(SafeText.quote("%" + letter) + " is not supported");
    };
  }
}
