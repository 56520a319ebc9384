package io.tsnorm.registry;

import io.tsnorm.encoding.SafeText;
import org.apache.avro.Schema;

/** Confluent's three ways to name the subject of a topic's values. */
enum SubjectStrategy {
  TOPIC("TopicNameStrategy"),
  RECORD("RecordNameStrategy"),
  TOPIC_RECORD("TopicRecordNameStrategy");

  private static final String KEY = "value.subject.name.strategy";
  private static final String PACKAGE = "io.confluent.kafka.serializers.subject.";

  private final String className;

  SubjectStrategy(String className) {
    this.className = className;
  }

  static SubjectStrategy from(RegistryKeys keys) {
    String name = keys.text(KEY);
    if (name == null) {
      return TOPIC;
    }
    for (SubjectStrategy strategy : values()) {
      if (name.equals(strategy.className) || name.equals(PACKAGE + strategy.className)) {
        return strategy;
      }
    }
    keys.problem(
        KEY,
        "must be TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy, not "
            + SafeText.quote(name));
    return TOPIC;
  }

  static String ofTopic(String topic) {
    return topic + "-value";
  }

  String subject(String topic, Schema schema) {
    return switch (this) {
      case TOPIC -> ofTopic(topic);
      case RECORD -> schema.getFullName();
      case TOPIC_RECORD -> topic + "-" + schema.getFullName();
    };
  }
}
