package io.tsnorm.bench;

import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;

/** Varied JSON events of about 250 bytes for the whole-job benchmarks. */
final class JobEvents {
  private static final int COUNT = 1 << 15;
  private static final String[] FRACTIONS = {"", ".SSS", ".SSSSSS", ".SSSSSSSSS"};
  private static final int[] OFFSET_MINUTES = {0, 0, 60, 120, -300, -480, 330, 540};
  private static final String[] KINDS = {"order.created", "order.paid", "cart.updated", "login"};

  private JobEvents() {}

  /** Returns events of which this share is bad: no zone, no such day, no timestamp or cut short. */
  static byte[][] json(double badShare) {
    Random random = new Random(7);
    byte[][] events = new byte[COUNT][];
    for (int i = 0; i < COUNT; i++) {
      String time = time(random);
      int fault = random.nextDouble() < badShare ? random.nextInt(4) : -1;
      String event =
          event(
              switch (fault) {
                case 0 -> time.substring(0, 19);
                case 1 -> time.substring(0, 5) + "02-30" + time.substring(10);
                case 2 -> "pending review";
                default -> time;
              },
              random);
      events[i] =
          (fault == 3 ? event.substring(0, event.length() - 9) : event)
              .getBytes(StandardCharsets.UTF_8);
    }
    return events;
  }

  private static String time(Random random) {
    String fraction = FRACTIONS[random.nextInt(FRACTIONS.length)];
    int offset = OFFSET_MINUTES[random.nextInt(OFFSET_MINUTES.length)] * 60;
    return DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss" + fraction + "XXX", Locale.ROOT)
        .format(Values.instant(random).atOffset(ZoneOffset.ofTotalSeconds(offset)));
  }

  private static String event(String time, Random random) {
    return String.format(
        Locale.ROOT,
        "{\"id\":\"%s\",\"type\":\"%s\",\"ts\":\"%s\",\"user\":{\"id\":%d,\"country\":\"DE\",\"plan\":\"trial\"},"
            + "\"amount\":%d.%02d,\"items\":[%d,%d,%d],\"paid\":%b,\"page\":\"/shop/checkout/step-%d?ref=mail\"}",
        new UUID(random.nextLong(), random.nextLong()),
        KINDS[random.nextInt(KINDS.length)],
        time,
        random.nextInt(10_000_000),
        random.nextInt(2000),
        random.nextInt(100),
        random.nextInt(100_000),
        random.nextInt(100_000),
        random.nextInt(100_000),
        random.nextBoolean(),
        random.nextInt(5));
  }
}
