package io.tsnorm.bench;

import com.google.protobuf.CodedOutputStream;
import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/** Varied JSON events of about 250 bytes, with 11 keys on two levels, for all benchmarks. */
final class Events {
  private static final int COUNT = 1 << 15;
  private static final String[] FRACTIONS = {"", ".SSS", ".SSSSSS", ".SSSSSSSSS"};
  private static final int[] OFFSET_MINUTES = {0, 0, 60, 120, -300, -480, 330, 540};
  private static final String EVENT =
      "{'id':'%016x','type':'%s','user':{'id':%d,'country':'%s'},'ts':'%s',"
          + "'url':'https://shop.example/catalog/%d?ref=%x','amount':%d.%02d,'ok':%b,"
          + "'tags':['web','t%d'],'agent':'Mozilla/5.0 (X11)'}";

  /** The same event as the fields of an Avro record. */
  static final String FIELDS =
      "{'name':'id','type':'string'},{'name':'type','type':'string'},{'name':'user','type':"
          + "{'type':'record','name':'User','fields':[{'name':'id','type':'long'},"
          + "{'name':'country','type':'string'}]}},{'name':'ts','type':'string'},"
          + "{'name':'url','type':'string'},{'name':'amount','type':'double'},"
          + "{'name':'ok','type':'boolean'},{'name':'tags','type':{'type':'array','items':'string'}},"
          + "{'name':'agent','type':'string'}";

  static final Schema SCHEMA = new Schema.Parser().parse(schema(FIELDS));

  static final String PROTO =
      """
      syntax = "proto3";
      message Event {
        message User { int64 id = 1; string country = 2; }
        string id = 1; string type = 2; User user = 3; string ts = 4; string url = 5;
        double amount = 6; bool ok = 7; repeated string tags = 8; string agent = 9;
      }
      """;

  private Events() {}

  static String schema(String fields) {
    return ("{'type':'record','name':'Event','fields':[" + fields + "]}").replace('\'', '"');
  }

  private static GenericRecord parse(String event) {
    try {
      return new GenericDatumReader<GenericRecord>(SCHEMA)
          .read(null, DecoderFactory.get().jsonDecoder(SCHEMA, event));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] avro(String event, int schemaId) {
    byte[] framed = GenericAvro.encode(SCHEMA, parse(event), WireFormat.PREFIX_LENGTH);
    WireFormat.writePrefix(framed, schemaId);
    return framed;
  }

  /** Returns the event in Confluent's framing, as the first message of schema 0. */
  static byte[] protobuf(String event) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(new byte[WireFormat.PREFIX_LENGTH + 1]);
    out.writeBytes(message(parse(event)));
    return out.toByteArray();
  }

  private static byte[] message(GenericRecord record) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (Schema.Field field : record.getSchema().getFields()) {
      int number = field.pos() + 1;
      Object value = record.get(field.pos());
      switch (field.schema().getType()) {
        case RECORD -> out.writeByteArray(number, message((GenericRecord) value));
        case LONG -> out.writeInt64(number, (Long) value);
        case DOUBLE -> out.writeDouble(number, (Double) value);
        case BOOLEAN -> out.writeBool(number, (Boolean) value);
        case ARRAY -> {
          for (Object member : (List<?>) value) {
            out.writeString(number, member.toString());
          }
        }
        default -> out.writeString(number, value.toString());
      }
    }
    out.flush();
    return bytes.toByteArray();
  }

  /** Returns the event as a line of logfmt. */
  static String pairs(String event) {
    GenericRecord record = parse(event);
    GenericRecord user = (GenericRecord) record.get("user");
    return "id=%s type=%s user.id=%s user.country=%s ts=%s url=\"%s\" amount=%s ok=%s tags=\"%s\" agent=\"%s\""
        .formatted(
            record.get("id"),
            record.get("type"),
            user.get("id"),
            user.get("country"),
            record.get("ts"),
            record.get("url"),
            record.get("amount"),
            record.get("ok"),
            record.get("tags"),
            record.get("agent"));
  }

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

  static String event(String time, Random random) {
    return String.format(
        Locale.ROOT,
        EVENT.replace('\'', '"'),
        random.nextLong(),
        List.of("view", "add_to_cart", "purchase").get(random.nextInt(3)),
        random.nextInt(10_000_000),
        List.of("DE", "US", "IN", "BR").get(random.nextInt(4)),
        time,
        random.nextInt(100_000),
        random.nextInt(),
        random.nextInt(500),
        random.nextInt(100),
        random.nextBoolean(),
        random.nextInt(1000));
  }
}
