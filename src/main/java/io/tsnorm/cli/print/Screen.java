package io.tsnorm.cli.print;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * Stdout or stderr, and its width if it is a terminal. Text for a person goes through {@code say},
 * which wraps it on a terminal. Data goes through {@code println}, which never does.
 */
public final class Screen extends PrintWriter {
  private static final int MIN_WIDTH = 20;
  private static final int HANG = 2;

  private final int width;

  /** The width is 0 for a pipe or a file. */
  public Screen(OutputStream stream, boolean autoFlush, int width) {
    super(stream, autoFlush, StandardCharsets.UTF_8);
    this.width = width <= 0 ? 0 : Math.max(width, MIN_WIDTH);
  }

  boolean isTerminal() {
    return width > 0;
  }

  int width() {
    return width;
  }

  /** Prints each line of the text. What wraps is indented a little more than its start. */
  public void say(String text) {
    for (String line : text.split("\\R", -1)) {
      int indent = line.length() - line.stripLeading().length();
      say(line.substring(0, indent), line.substring(indent), indent + HANG);
    }
  }

  /** Prints one line. What wraps starts below the start of the text, clear of the head. */
  public void say(String head, String text) {
    say(head, text, TextWidth.of(head));
  }

  void say(String head, String text, int indent) {
    if (!isTerminal()) {
      println(head + text);
      return;
    }
    if (TextWidth.of(head) > width - MIN_WIDTH / 2) {
      // The head leaves no room beside it.
      wrap("", head.stripTrailing() + " " + text, HANG);
    } else {
      wrap(head, text, Math.min(indent, width - MIN_WIDTH / 2));
    }
  }

  private void wrap(String head, String text, int indent) {
    String lead = head;
    String rest = text.stripTrailing();
    while (TextWidth.of(lead) + TextWidth.of(rest) > width) {
      int end = breakIn(rest, width - TextWidth.of(lead));
      if (end == 0) {
        int space = rest.indexOf(' ');
        String word = space <= 0 ? rest : rest.substring(0, space);
        int spare = width - TextWidth.of(word);
        if (spare >= 0) {
          // Giving up some of the indent keeps a path or a URL in one piece.
          if (!lead.isBlank()) {
            println(lead.stripTrailing());
          }
          lead = " ".repeat(Math.min(indent, spare));
          end = word.length();
        } else {
          end = TextWidth.start(rest, width - TextWidth.of(lead)).length();
        }
      }
      println((lead + rest.substring(0, end)).stripTrailing());
      lead = " ".repeat(indent);
      rest = rest.substring(end).stripLeading();
      if (rest.isEmpty()) {
        return;
      }
    }
    println((lead + rest).stripTrailing());
  }

  /** Returns the last space that fits, or the last comma between members of JSON; 0 if none. */
  private static int breakIn(String text, int room) {
    int fits = TextWidth.start(text, room).length();
    int comma = Math.max(text.lastIndexOf(",\"", fits - 1), text.lastIndexOf(",{", fits - 1));
    return Math.max(text.lastIndexOf(' ', fits), comma + 1);
  }
}
