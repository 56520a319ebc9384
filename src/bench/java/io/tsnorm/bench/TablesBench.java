package io.tsnorm.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.bench.JobWorker.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/**
 * A job with an output topic for each of many tables, which each have a schema of their own,
 * against the same job on one table. Both write inline, in a heap of 512 MB. Arguments: the tables
 * (500), the events (3,000,000), the measured rounds (3), and avro or connect (avro).
 */
public final class TablesBench {
  private static final int HEAP_MEGABYTES = 512;
  private static final int VALUES = 1000;
  private static final int COLUMNS = 30;

  private TablesBench() {}

  public static void main(String[] args) throws Exception {
    int tables = args.length > 0 ? Integer.parseInt(args[0]) : 500;
    long events = (args.length > 1 ? Long.parseLong(args[1]) : 3_000_000) / tables * tables;
    int rounds = args.length > 2 ? Integer.parseInt(args[2]) : 3;
    boolean isAvro = args.length <= 3 || args[3].equals("avro");
    Map<String, List<Double>> rates = new LinkedHashMap<>();
    Map<String, List<Double>> heaps = new LinkedHashMap<>();
    try (JobRig rig = new JobRig();
        JobWorker one = new JobWorker(Kind.TSNORM, HEAP_MEGABYTES);
        JobWorker many = new JobWorker(Kind.TSNORM, HEAP_MEGABYTES)) {
      fill(rig, "one", 1, events, isAvro);
      fill(rig, "many", tables, events, isAvro);
      for (int round = 0; round <= rounds; round++) {
        for (String name : List.of("one", "many")) {
          JobWorker worker = name.equals("one") ? one : many;
          Map<String, String> job = newJob(rig, name, isAvro);
          long start = System.nanoTime();
          worker.start(job);
          rig.awaitCommitted(job, 1);
          double startUp = (System.nanoTime() - start) / 1e9;
          double rate = rig.rateOf(job, events) / 1000;
          double heap = worker.liveHeap() / 1048576.0;
          worker.stop();
          rig.requireNoLetters(job);
          rig.deleteTopicsOf(job);
          System.out.printf(
              "round %s, %s: first commit after %.1f s, %.1f thousand records/s, %.0f MiB live%n",
              round, name, startUp, rate, heap);
          // The first round only warms up.
          if (round > 0) {
            rates.computeIfAbsent(name, unused -> new ArrayList<>()).add(rate);
            heaps.computeIfAbsent(name, unused -> new ArrayList<>()).add(heap);
          }
        }
      }
    }
    rates.forEach(
        (name, all) ->
            System.out.printf(
                "%-5s %s thousand records/s, %s MiB of live heap%n",
                name, Spread.of(all), Spread.of(heaps.get(name))));
    Spread.printRatio(rates, "many", "one");
  }

  private static Map<String, String> newJob(JobRig rig, String database, boolean isAvro)
      throws Exception {
    Map<String, String> job = rig.newJob("", 1, Map.of());
    job.remove("tsnorm.input.topics");
    job.put("tsnorm.input.pattern", database + "[.].*");
    job.put("tsnorm.output.topic", job.get("application.id") + ".${topic}");
    job.put("tsnorm.output.shape", "inline");
    job.put("tsnorm.input.format", isAvro ? "avro" : "json");
    job.put("tsnorm.path", isAvro ? "ts" : "payload.after.ts");
    job.put("tsnorm.zone", "Asia/Shanghai");
    return job;
  }

  private static void fill(JobRig rig, String database, int tables, long events, boolean isAvro)
      throws Exception {
    byte[][] json = Events.json(0);
    for (int table = 0; table < tables; table++) {
      String topic = database + ".table" + table;
      byte[][] values = new byte[VALUES][];
      if (isAvro) {
        int id = rig.register(topic, renamed("Table" + table));
        Arrays.setAll(values, i -> Events.avro(new String(json[i], UTF_8), id));
      } else {
        String schema = connectSchema(topic);
        Arrays.setAll(values, i -> connectRecord(schema, i));
      }
      rig.createTopic(topic, 1, Map.of());
      rig.produce(topic, values, events / tables, 0);
    }
  }

  private static Schema renamed(String name) {
    List<Schema.Field> fields =
        Events.SCHEMA.getFields().stream()
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    return Schema.createRecord(name, null, "shop", false, fields);
  }

  /** Like Debezium's, with the row's columns once for before and once for after. */
  private static String connectSchema(String table) {
    String row =
        IntStream.range(0, COLUMNS)
            .mapToObj(
                i -> "{'type':'string','optional':true,'field':'a_column_of_text_" + i + "'},")
            .collect(
                Collectors.joining(
                    "",
                    "{'type':'struct','fields':[",
                    "{'type':'int64','optional':false,'name':'io.debezium.time.MicroTimestamp','version':1,'field':'ts'}],'optional':true,'name':'"
                        + table
                        + ".Value','field':"));
    return "{'type':'struct','fields':[%s'before'},%s'after'}],'optional':false,'name':'%s.Envelope'}"
        .formatted(row, row, table);
  }

  private static byte[] connectRecord(String schema, int row) {
    return "{'schema':%s,'payload':{'before':null,'after':{'ts':%s}}}"
        .formatted(schema, 1_714_809_600_000_000L + row * 1_000_003L)
        .replace('\'', '"')
        .getBytes(UTF_8);
  }
}
