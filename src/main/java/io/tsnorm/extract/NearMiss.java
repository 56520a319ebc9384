package io.tsnorm.extract;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.util.List;
import java.util.Optional;

/** Looks among a record's names for the one that a path was probably meant to have. */
public final class NearMiss {
  private static final int MAX_NAME_LENGTH = 100;

  // Records that fail tend to fail alike, and comparing names costs more than parsing them.
  private String lastWanted = "";
  private List<String> lastNames = List.of();
  private String lastHint = "";

  /** Returns the end of a sentence that starts "the record has no ...", or nothing. */
  String of(Selector selector, PathNode root) {
    return nearest(selector, root) + aboutStar(selector);
  }

  /** Returns a note for a path whose star the user may have taken for a wildcard, or nothing. */
  public static String aboutStar(Selector selector) {
    String text = selector.text();
    boolean isPlain =
        text.contains("*") && !selector.searches() && text.replaceAll("\\[.*?]", "").contains("*");
    return isPlain && selector.root() == FieldPath.Root.VALUE
        ? " (here * is part of a key; it searches only in tsnorm.field.NAME.path)"
        : "";
  }

  private String nearest(Selector selector, PathNode root) {
    PathNode node = selector.root() == FieldPath.Root.VALUE && !selector.searches() ? root : null;
    if (node != null
        && selector.steps().size() > 1
        && node.notedNames().contains(selector.text())) {
      return ", but a key of that whole name, which a path writes as ["
          + SafeText.quote(selector.text())
          + "]";
    }
    for (Step step : selector.steps()) {
      if (node == null) {
        break;
      }
      if (!(step instanceof FieldPath.Name name)) {
        node = node.child(step instanceof FieldPath.Index index ? index.index() : -1);
        continue;
      }
      List<String> names = node.notedNames();
      if (!names.contains(name.name())) {
        return hint(name.name(), names);
      }
      node = node.child(name.name());
    }
    return "";
  }

  private String hint(String wanted, List<String> names) {
    if (!wanted.equals(lastWanted) || !names.equals(lastNames)) {
      lastWanted = wanted;
      lastNames = names.stream().filter(name -> name.length() <= MAX_NAME_LENGTH).toList();
      lastHint = among(wanted, lastNames);
    }
    return lastHint;
  }

  /** As {@link #of}, for a name among others. */
  public static String among(String wanted, List<String> names) {
    Optional<String> near =
        names.stream()
            .filter(name -> name.strip().equalsIgnoreCase(wanted))
            .findFirst()
            .or(() -> Suggest.nearest(wanted, names));
    return near.map(name -> ", but it has " + SafeText.quote(name)).orElse("");
  }
}
