package io.tsnorm.extract;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.path.PathList;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks in a record for the key that a path was probably meant to have. Not shared. */
public final class NearMiss {
  static final int MAX_KEYS = 64;
  private static final int MAX_NAME_LENGTH = 100;

  // Records that fail tend to fail alike, and comparing names costs more than parsing them.
  private String lastWanted = "";
  private List<String> lastNames = List.of();
  private String lastHint = "";

  /** Returns the end of a sentence that starts "the record has no ...", or nothing. */
  String of(Selector selector, Matches matches, @Nullable Outline record) {
    if (selector.root() != FieldPath.Root.VALUE) {
      return "";
    }
    String hint = (selector.searches() ? "" : nearest(selector, matches)) + aboutStar(selector);
    return hint.isEmpty() && record != null ? elsewhere(selector, record) : hint;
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

  /** Looks at each object on the path's way, up to the one that lacks the next key. */
  private String nearest(Selector selector, Matches matches) {
    for (Match object : matches.objects()) {
      if (object.state().next(selector) instanceof FieldPath.Name wanted) {
        List<String> all = object.keys();
        if (all.contains(wanted.name())) {
          continue;
        }
        if (selector.steps().size() > 1
            && object.parent() == null
            && all.contains(selector.text())) {
          return ", but a key of that whole name, which a path writes as ["
              + SafeText.quote(selector.text())
              + "]";
        }
        return hint(wanted.name(), all.subList(0, Math.min(all.size(), MAX_KEYS)));
      }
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

  /** Looks for the key that a path ends with at other depths, and inside strings. */
  private static String elsewhere(Selector selector, Outline record) {
    int count = selector.steps().size();
    if (count == 0
        || !(selector.steps().get(count - 1) instanceof FieldPath.Name key)
        || !record.mayHaveKey(key.name())) {
      return "";
    }
    PathList paths = new PathList();
    record.listPaths(paths);
    String end = PathList.suffixOf(List.of(key));
    return paths.toList().stream()
        .filter(path -> path.endsWith(end) || end.equals("." + path))
        .map(path -> path.replaceFirst("^\\[\\d+]", "[*]"))
        .filter(path -> !path.equals(selector.text().replaceAll("\\[\\d+]", "[*]")))
        .min(Comparator.comparing(String::length))
        .map(
            path ->
                ", but it has "
                    + SafeText.quote(path)
                    + (path.contains("[*]") ? ", which split=members makes events of" : ""))
        .orElse("");
  }
}
