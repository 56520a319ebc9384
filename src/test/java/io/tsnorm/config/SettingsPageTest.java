package io.tsnorm.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.config.Setting.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Keeps docs/settings.md equal to the declarations. With -Dupdate it rewrites the page. */
class SettingsPageTest {
  private static final Path PAGE = Path.of("docs/settings.md");

  @Test
  void pageIsCurrent() throws IOException {
    String ours =
        table("Job keys", Scope.JOB)
            + table("Source keys", Scope.SOURCE)
            + table("Reading keys", Scope.FINDING, Scope.READING);
    StringBuilder kafka = new StringBuilder("\n| key | default |\n|---|---|\n");
    KafkaSettings.streams(Map.of())
        .forEach((key, value) -> kafka.append("| `%s` | `%s` |\n".formatted(key, value)));
    String current =
        fill(fill(Files.readString(PAGE), "config/Setting", ours), "broker/", kafka.toString());
    if (System.getProperty("update") != null) {
      Files.writeString(PAGE, current);
    }
    assertThat(Files.readString(PAGE))
        .as("stale; run mvn test -Dtest=SettingsPageTest -Dupdate")
        .isEqualTo(current);
  }

  private static String fill(String page, String origin, String text) {
    int start = page.indexOf('\n', page.indexOf("<!-- Generated from " + origin)) + 1;
    return page.substring(0, start) + text + "\n" + page.substring(page.indexOf("<!-- End", start));
  }

  private static String table(String title, Scope... scopes) {
    StringBuilder table =
        new StringBuilder("\n## " + title + "\n\n| key | default | meaning |\n|---|---|---|\n");
    for (Setting setting : Setting.values()) {
      if (List.of(scopes).contains(setting.scope)) {
        table.append(
            "| `%s` | %s | %s%s |\n"
                .formatted(
                    setting.key,
                    setting.defaultValue.isEmpty() ? "" : "`" + setting.defaultValue + "`",
                    setting.doc,
                    setting.choices.isEmpty()
                        ? ""
                        : " One of `" + String.join("`, `", setting.choices) + "`."));
      }
    }
    return table.toString();
  }
}
