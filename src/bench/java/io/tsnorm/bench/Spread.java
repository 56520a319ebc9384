package io.tsnorm.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Figures of several rounds, shown as their median, then the lowest and the highest. */
final class Spread {
  private Spread() {}

  static String of(List<Double> figures) {
    List<Double> sorted = figures.stream().sorted().toList();
    int last = sorted.size() - 1;
    double median = (sorted.get(last / 2) + sorted.get((last + 1) / 2)) / 2;
    return String.format(
        Locale.ROOT, "%.2f (%.2f to %.2f)", median, sorted.get(0), sorted.get(last));
  }

  /** Divides within each round, so that a machine that drifts moves both sides. */
  static void printRatio(Map<String, List<Double>> rounds, String above, String below) {
    if (rounds.containsKey(above) && rounds.containsKey(below)) {
      List<Double> ratios = new ArrayList<>();
      for (int i = 0; i < rounds.get(above).size(); i++) {
        ratios.add(rounds.get(above).get(i) / rounds.get(below).get(i));
      }
      System.out.println(above + " / " + below + " = " + of(ratios));
    }
  }
}
