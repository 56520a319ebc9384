package io.tsnorm.detect.schemas;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the objects whose keys are data, such as ids, and so will differ in later records. */
public final class DataKeys {
  private static final Pattern DATA =
      Pattern.compile(
          String.join(
              "|",
              "[-+]?\\d[\\d.:/TZ +-]*", // a number, a date or an IPv4 address
              "(?=.*\\d)[\\p{XDigit}:-]{12,}", // a UUID, a hash or a MAC address
              "\\p{Alpha}{1,12}[-_:]?\\d{4,}", // an id such as SKU-10432
              "[^@ ]+@[^@ ]+\\.\\w+", // a mail address
              "(\\w+:/)?/.*")); // a URL or its path
  private static final int MANY_KEYS = 20;
  private static final int SELDOM_ONE_IN = 10;

  private DataKeys() {}

  /** Makes a map of each such object inside a record. The record itself cannot be one. */
  static void makeMaps(ObservedType record) {
    for (ObservedType observed : record.inner().toList()) {
      if (observed.objects > 0 && areData(observed)) {
        observed.becomeMap();
      }
      makeMaps(observed);
    }
  }

  public static boolean isSpelledAsData(String key) {
    return DATA.matcher(key).matches();
  }

  /** An object that was always empty counts, since many sinks refuse a record without fields. */
  private static boolean areData(ObservedType observed) {
    Set<String> keys = observed.byKey.keySet();
    long spelledAsData = keys.stream().filter(DataKeys::isSpelledAsData).count();
    return spelledAsData * 10 >= keys.size() * 9L || areManyAndSeldom(observed);
  }

  /** The keys of many kinds of event are seldom too, but their values are not all of one kind. */
  private static boolean areManyAndSeldom(ObservedType observed) {
    Collection<ObservedType> all = observed.byKey.values();
    long present = all.stream().mapToLong(each -> each.present).sum();
    return all.size() >= MANY_KEYS
        && present * SELDOM_ONE_IN <= (long) all.size() * observed.objects
        && all.stream().map(DataKeys::kinds).distinct().count() == 1;
  }

  private static List<Object> kinds(ObservedType observed) {
    return List.of(
        observed.hasBoolean,
        observed.hasString,
        observed.numbers != null,
        observed.hasContainers());
  }
}
