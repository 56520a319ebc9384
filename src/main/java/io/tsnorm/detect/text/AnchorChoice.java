package io.tsnorm.detect.text;

import io.tsnorm.detect.text.TimesInText.Sighting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the few anchors that lead to each text's first time, one for each layout in the sample. */
final class AnchorChoice {
  private static final int MAX_LAYOUTS = 6;
  private static final int ANCHORS_TRIED = 12;

  private final AnchoredTexts texts;
  private final List<@Nullable Sighting> firsts = new ArrayList<>();

  private AnchorChoice(AnchoredTexts texts) {
    this.texts = texts;
    IntStream.range(0, texts.size()).forEach(i -> firsts.add(texts.first(i)));
    // Among lines that are not, an indented one goes on with the message above it.
    List<Integer> indented =
        IntStream.range(0, texts.size()).filter(this::isIndented).boxed().toList();
    if (indented.size() * 2L < firsts.stream().filter(first -> first != null).count()) {
      indented.forEach(i -> firsts.set(i, null));
    }
  }

  private boolean isIndented(int index) {
    Sighting first = firsts.get(index);
    return first != null && texts.before(index, first).matches("\\s+");
  }

  /** Returns them in the order to try; none if no text has a time. */
  static List<Anchor> of(AnchoredTexts texts) {
    AnchorChoice layouts = new AnchorChoice(texts);
    List<Anchor> anchors = List.of();
    while (anchors.size() < MAX_LAYOUTS) {
      List<Anchor> more = layouts.withOneMore(anchors);
      if (layouts.served(more) <= layouts.served(anchors)) {
        break;
      }
      anchors = more;
    }
    return anchors;
  }

  private List<Anchor> withOneMore(List<Anchor> anchors) {
    List<List<Anchor>> choices = new ArrayList<>();
    for (Anchor anchor : candidates(anchors)) {
      // One that also matches another layout has to come after that layout's own.
      for (int place = anchors.size(); place >= 0; place--) {
        List<Anchor> choice = new ArrayList<>(anchors);
        choice.add(place, anchor);
        choices.add(choice);
      }
    }
    return choices.stream()
        .filter(choice -> anchors.isEmpty() || strays(choice) <= strays(anchors))
        .max(Comparator.comparing(this::served).thenComparing(choice -> -strays(choice)))
        .orElse(anchors);
  }

  /** A line without a time of its own must not be given one that its message mentions. */
  private List<Anchor> candidates(List<Anchor> anchors) {
    Map<Anchor, Integer> counts = new LinkedHashMap<>();
    for (int i = 0; i < texts.size(); i++) {
      Sighting first = firsts.get(i);
      if (first != null && !serves(anchors, i)) {
        String before = texts.before(i, first);
        if (anchors.isEmpty() || Anchor.isHeader(before)) {
          Anchor.after(before).stream().distinct().forEach(a -> counts.merge(a, 1, Integer::sum));
        }
      }
    }
    return TextSearch.commonest(counts, ANCHORS_TRIED);
  }

  private long served(List<Anchor> anchors) {
    return IntStream.range(0, texts.size()).filter(i -> serves(anchors, i)).count();
  }

  /** Counts the texts in which they happen on some other time than the one that was meant. */
  private long strays(List<Anchor> anchors) {
    return IntStream.range(0, texts.size())
        .filter(i -> texts.reach(anchors, i) != null && !serves(anchors, i))
        .count();
  }

  /** A key names its time wherever it stands. */
  private boolean serves(List<Anchor> anchors, int index) {
    Sighting reached = texts.reach(anchors, index);
    return reached != null
        && (reached.equals(firsts.get(index))
            || anchors.stream()
                .anyMatch(
                    a -> !a.key().isEmpty() && reached.equals(texts.reach(List.of(a), index))));
  }
}
