package io.tsnorm.detect.fields;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a field's name suggests. A number in range can be an id, so for numbers the name counts. */
public final class NameHints {
  private static final Set<String> TIME =
      words(
          "time timestamp ts date datetime dt at on when since until epoch stamp utc created updated"
              + " modified deleted expires expiry expiration started ended start end sent received"
              + " seen logon filetime mtime ctime atime iat exp nbf zeit datum fecha rt");
  private static final Set<String> NOT_TIME =
      words(
          "id ids uid uuid guid key no nr num number count counter seq sequence serial offset lsn"
              + " size bytes length total amount price balance phone tel mobile fax zip code sku"
              + " account version hash crc ip duration elapsed latency timeout uptime");
  private static final List<String> MAIN =
      List.of(
          "timestamp",
          "ts",
          "time",
          "datetime",
          "event",
          "eventtime",
          "rt",
          "occurred",
          "created",
          "creation",
          "date");

  // Times that a record tells of, and that are not when it happened.
  private static final Set<String> ASIDE =
      words("expires expiry expiration expire exp until due deadline next birth born dob birthday");
  private static final Pattern DATE_WORD = Pattern.compile("date|datum|dats?|day|dt|fecha");
  private static final Pattern CLOCK_WORD =
      Pattern.compile("time|tims?|tm|clock|(uhr)?zeit|zet|uhr|hora|heure|hhmm(ss)?");

  private NameHints() {}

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
          TIME.contains(word) || word.matches(".+(time|stamp)|(?!.*(up|vali|di))..+date?");
      verdict = NOT_TIME.contains(word) ? -1 : time ? 1 : verdict;
    }
    return verdict;
  }

  public static boolean suggestsTime(String path) {
    return verdict(path) > 0;
  }

  static boolean suggestsTimeOrMonth(String path) {
    return suggestsTime(path) || wordsOf(path).stream().anyMatch(words("month period")::contains);
  }

  static boolean suggestsOther(String path) {
    return verdict(path) < 0;
  }

  /** Whether it is the key under which CEF or LEEF says when the event happened. */
  public static boolean isSecurityEventTime(String path) {
    return path.equals("rt") || path.equalsIgnoreCase("devTime");
  }

  static boolean suggestsRounded(String path) {
    return wordsOf(path).stream().anyMatch(words("hour hourly minute rounded bucket")::contains);
  }

  public static boolean saysUtc(String path) {
    return wordsOf(path).contains("utc") || wordsOf(path).contains("gmt");
  }

  /** Whether two paths end in the same object. */
  public static boolean areSiblings(String path, String other) {
    return parentOf(path).equals(parentOf(other));
  }

  /** Of a joined path, the first part counts. */
  private static String parentOf(String path) {
    String first = path.replaceFirst("(?s)( \\+ |,).*", "");
    return first.substring(0, Math.max(0, first.lastIndexOf('.')));
  }

  public static boolean suggestsAside(String path) {
    return wordsOf(path).stream().anyMatch(ASIDE::contains);
  }

  /** Whether the names differ only in saying date and time, as ERDAT and ERZET do. */
  static boolean arePaired(String date, String time) {
    Matcher dateWord = DATE_WORD.matcher(String.join("", wordsOf(date)));
    Matcher clockWord = CLOCK_WORD.matcher(String.join("", wordsOf(time)));
    return areSiblings(date, time)
        && dateWord.find()
        && clockWord.find()
        && dateWord.replaceAll("").equals(clockWord.replaceAll(""));
  }

  static String ofBoth(String one, String other) {
    return String.join("_", wordsOf(one)) + "_" + String.join("_", wordsOf(other));
  }

  static boolean isJustTime(String path) {
    return CLOCK_WORD.matcher(String.join("", wordsOf(path))).matches();
  }

  /** Returns what a path says besides a last word that is one of these; null if it has none. */
  static @Nullable String stem(String path, String lastWords) {
    List<String> all = wordsOf(path.replaceFirst("(?i)_?of_?month$", ""));
    return all.isEmpty() || !words(lastWords).contains(all.get(all.size() - 1))
        ? null
        : parentOf(path) + "." + String.join("_", all.subList(0, all.size() - 1)) + "_";
  }

  public static boolean suggestsOffset(String path) {
    return String.join("", wordsOf(path))
        .matches(
            ".*(tz|timezone)|.*(tz|zone|utc|gmt|time)(offset|off|bias).*|bias|offset(min|sec|hour).*");
  }

  public static boolean suggestsZone(String path) {
    return wordsOf(path).stream().anyMatch(words("zone timezone tz zoneid tzid")::contains);
  }

  /** Counts the objects around a field. Debezium's source tells of the event, so it is none. */
  public static int depth(String path) {
    return (int)
        parentOf(path)
            .replaceFirst("(^|\\.)source$", "")
            .replaceFirst("^(?=.)", ".")
            .chars()
            .filter(c -> c == '.')
            .count();
  }

  /** Returns how well the name suits a record's main timestamp; more is better. */
  public static int rankAsMain(String path) {
    if (suggestsAside(path)) {
      return -1;
    }
    List<String> words = isSecurityEventTime(path) ? List.of("rt") : wordsOf(path);
    for (int i = 0; i < MAIN.size(); i++) {
      if (!words.isEmpty() && words.get(0).equals(MAIN.get(i))) {
        return MAIN.size() - i;
      }
    }
    return 0;
  }

  /** Returns a name for {@code tsnorm.field.NAME} that is not yet taken, and takes it. */
  public static String forField(String path, Set<String> taken) {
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
