package io.tsnorm.connect;

import static io.tsnorm.connect.Transforms.forValues;
import static io.tsnorm.connect.Transforms.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tsnorm.config.TransformConfig;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.text.Build;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a worker sees of the transform before any record. */
class TransformKeysTest {
  private static final ConfigDef DEFINITION = new Normalize.Value<SourceRecord>().config();
  private static final String GOOD =
      """
      path=ts
      path=a[0].b | header:ts
      path=day + time
      find.except=source,**.old_at
      after=seen at
      zone.path=header:tz
      clock=HHmm
      clock=HHmmss
      null.values=0,infinity
      encoding=unix-seconds,unix-millis
      encoding=pattern,rfc3339
      pattern=dd.MM.yyyy HH:mm
      pattern=%d %b %Y
      locale=de
      zone=Asia/Shanghai
      zone.abbreviations=IST=Asia/Kolkata
      zone.override=true
      zone.rules=jdk
      date.order=DMY
      dst.gap=shift
      dst.overlap=nearest
      year.pivot=1950
      auto.range=2000-01-01..2040-01-01
      valid.range=2000-01-01..2040-01-01
      max.ahead=PT1H
      max.behind=P7D
      markers=keep
      epoch.local=true
      tm.lenient=true
      output.encoding=unix-millis
      output.encoding=pattern
      output.pattern=yyyy-MM-dd
      output.locale=de
      output.zone=sender
      output.zone=Europe/Berlin
      output.columns=offset,packed,flags,original,date
      output.field=@timestamp
      """;

  @Test
  void bothTransformsAreServicesWithAVersion() {
    assertThat(ServiceLoader.load(Transformation.class).stream())
        .filteredOn(each -> Normalize.class.isAssignableFrom(each.type()))
        .allSatisfy(
            each -> assertThat(((Versioned) each.get()).version()).isEqualTo(Build.version()))
        .map(each -> each.type().getSimpleName())
        .containsExactlyInAnyOrder("Key", "Value");
  }

  @Test
  void listsItsKeysAndNotTheJobs() {
    assertThat(DEFINITION.names())
        .contains("path", "find", "zone", "output.encoding", "output.record.timestamp")
        .doesNotContain("split", "input.format", "output.topic", "output.shape");
  }

  @Test
  void acceptsEveryGoodValueAlone() {
    List<String> settings = new ArrayList<>(GOOD.lines().toList());
    for (TransformConfig.Declared key : TransformConfig.keys()) {
      key.choices().forEach(choice -> settings.add(key.key() + "=" + choice));
    }
    // Only a further field can be skipped.
    settings.remove("on.invalid=skip");
    for (Encoding encoding : Encoding.values()) {
      settings.add("encoding=" + encoding.id());
    }
    assertThat(settings.stream().map(each -> each.split("=", 2)[0]).toList())
        .containsAll(DEFINITION.names());
    assertThat(settings.stream().flatMap(each -> faults(each).stream())).isEmpty();
  }

  @Test
  void namesABadValueOfEveryKeyThatCanHaveOne() {
    List<String> anyText = List.of("null.values", "output.field");
    assertThat(DEFINITION.names())
        .filteredOn(key -> !anyText.contains(key))
        .allSatisfy(
            key ->
                assertThat(faults(key + "=a['(")).as(key).singleElement().asString().contains(key));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "split=lines",
        "input.format=csv",
        "output.topic=out",
        "output.shape=typed",
        "source.a.path=ts",
        "zoen=UTC",
        "zone=Mars/Base",
        "on.missing=record-time",
        "field.a.zone=Mars/Base"
      })
  void refusesWhatItCannotUse(String setting) {
    assertThatThrownBy(() -> forValues("path=ts", setting))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(setting.split("=", 2)[0] + ": ");
  }

  @Test
  void namesThePrefixThatAKeyMustNotHave() {
    assertThatThrownBy(() -> forValues("tsnorm.zone=UTC"))
        .hasMessage("zone: was given with the job's prefix \"tsnorm.\"; leave that out");
  }

  @Test
  void passesOverTheWorkersKeysAndResolvesNoPlaceholder() {
    Transformation<SourceRecord> transform =
        forValues("type=x", "predicate=p", "negate=true", "path=ts", "output.field=${env:PATH}");
    assertThat(transform.apply(record(null, Map.of("ts", 1714824000))).value())
        .isEqualTo(Map.of("ts", 1714824000, "${env:PATH}", "2024-05-04T12:00:00.000000Z"));
  }

  private static List<String> faults(String setting) {
    String[] parts = setting.split("=", 2);
    return DEFINITION.validate(Map.of(parts[0], parts[1])).stream()
        .flatMap(value -> value.errorMessages().stream())
        .toList();
  }
}
