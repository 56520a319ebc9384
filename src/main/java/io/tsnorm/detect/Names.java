package io.tsnorm.detect;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What a field's name suggests. A number in range can be an id, so for numbers the name counts. */
final class Names {
  private static final Set<String> TIME =
      words(
          "time timestamp ts date datetime dt at on when since until epoch stamp utc created updated"
              + " modified deleted expires expiry expiration started ended start end sent received"
              + " seen logon filetime mtime ctime atime iat exp nbf zeit datum fecha");
  private static final Set<String> NOT_TIME =
      words(
          "id ids uid uuid guid key no nr num number count counter seq sequence serial offset lsn"
              + " size bytes length total amount price balance phone tel mobile fax zip code sku"
              + " account version hash crc ip duration elapsed latency timeout uptime");
  private static final List<String> MAIN =
      List.of("timestamp", "ts", "time", "datetime", "event", "occurred", "created", "date");

  private Names() {}

  private static Set<String> words(String list) {
    return Set.of(list.split(" "));
  }

  /** Splits a path's last name, such as createdAt or TS_MS, into lower-case words. */
  private static List<String> wordsOf(String path) {
    String last = path.replaceAll("\\[(\\*|\\d+)]", "").replaceAll("(?s)^.*[.:](?=.)", "");
    return Arrays.stream(last.split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})"))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** The last word that says anything decides: event_time_id is an id, and order_no_date a time. */
  private static int verdict(String path) {
    int verdict = 0;
    for (String word : wordsOf(path)) {
      boolean time =
          TIME.contains(word) || word.matches(".+(time|stamp)|(?!.*(up|vali|di))..+date");
      verdict = NOT_TIME.contains(word) ? -1 : time ? 1 : verdict;
    }
    return verdict;
  }

  static boolean suggestsTime(String path) {
    return verdict(path) > 0;
  }

  static boolean suggestsOther(String path) {
    return verdict(path) < 0;
  }

  static boolean saysUtc(String path) {
    return wordsOf(path).contains("utc") || wordsOf(path).contains("gmt");
  }

  /** Whether two paths end in the same object. */
  static boolean areSiblings(String path, String other) {
    return parentOf(path).equals(parentOf(other));
  }

  private static String parentOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('.')));
  }

  static boolean suggestsZone(String path) {
    return wordsOf(path).stream().anyMatch(words("zone timezone tz zoneid tzid")::contains);
  }

  /** Returns how well the name suits a record's main timestamp; more is better. */
  static int rankAsMain(String path) {
    List<String> words = wordsOf(path);
    for (int i = 0; i < MAIN.size(); i++) {
      if (!words.isEmpty() && words.get(0).equals(MAIN.get(i))) {
        return MAIN.size() - i;
      }
    }
    return 0;
  }

  /** Returns a name for {@code tsnorm.field.NAME} that is not yet taken, and takes it. */
  static String forField(String path, Set<String> taken) {
    // Decomposed, an accented letter keeps its base; a closing number tells t1 from t2.
    String words =
        Normalizer.normalize(String.join("_", wordsOf(path)), Normalizer.Form.NFD)
                .replaceAll("[^a-z_]", "")
            + path.replaceFirst("(?s)^.*?(\\d*)$", "$1");
    String base = words.matches("[a-z].{0,39}") ? words : "other";
    String name = base;
    for (int n = 2; !taken.add(name); n++) {
      name = base + "_" + n;
    }
    return name;
  }
}
