package io.tsnorm.detect.report;

import static io.tsnorm.detect.sample.KnownSettings.TOP;

import io.tsnorm.config.Format;
import io.tsnorm.config.SettingsException;
import io.tsnorm.detect.sample.Sample;
import io.tsnorm.detect.sample.TrialRun;
import io.tsnorm.detect.schemas.NoSchemaException;
import io.tsnorm.detect.schemas.SchemaDraft;
import io.tsnorm.detect.schemas.SchemaFile;
import io.tsnorm.detect.schemas.SchemaSurvey;
import io.tsnorm.text.SafeText;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * What came of asking for an output schema.
 *
 * @param isMet whether the settings now give typed output
 * @param summary for the user, in whole sentences
 */
record SchemaAdvice(boolean isMet, String summary) {
  static final String SHAPE = TOP + "output.shape";
  private static final String SCHEMA = TOP + "output.schema";

  /**
   * Writes the sample's schema, and adds the settings that use it.
   *
   * @param settings those that read the sample for typed output, with stand-ins for what is still
   *     asked
   * @throws UncheckedIOException if the file cannot be written
   */
  static SchemaAdvice write(
      Path file, Map<String, String> settings, Sample sample, PropertiesText out) {
    out.blankLine();
    try {
      Format format = sample.source().format();
      if (format.fillsSchema()) {
        return infer(file, settings, sample, out);
      }
      if (!format.lendsSchema()) {
        throw new NoSchemaException("typed output does not take " + format.id() + " input");
      }
      String why = "typed output derives its schema from that of Avro input";
      out.comment(none(why));
      out.set(SHAPE, "typed");
      return new SchemaAdvice(true, none(why));
    } catch (NoSchemaException e) {
      String summary = none(String.valueOf(e.getMessage()));
      out.comment(summary);
      return new SchemaAdvice(false, summary);
    }
  }

  static String none(String why) {
    return "No schema was written: " + why + ".";
  }

  private static SchemaAdvice infer(
      Path file, Map<String, String> settings, Sample sample, PropertiesText out) {
    Map<String, String> typed = new HashMap<>(settings);
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    SchemaDraft draft = SchemaSurvey.draft(name, typed, sample);
    int read = TrialRun.of(settings, sample).normalized();
    try (SchemaFile written = new SchemaFile(file, draft.schema())) {
      typed.put(SCHEMA, written.draft.toString());
      int fitting = count(typed, sample, read);
      written.keep();

      out.comment("The schema of the sample. If you move it beside this file, its name will do.");
      draft.displaced().forEach(out::comment);
      out.set(SHAPE, "typed");
      out.set(SCHEMA, written.target.toString());
      String summary = "Wrote " + SafeText.escape(written.target.toString(), 500) + ".";
      if (fitting < read) {
        String warning =
            "WARNING: %s of the %s records whose times are read do not fit the schema."
                .formatted(read - fitting, read);
        out.comment(warning);
        summary += " " + warning;
      }
      return new SchemaAdvice(true, summary);
    }
  }

  /** Returns how many events the job would write with the schema, which has to be some. */
  private static int count(Map<String, String> typed, Sample sample, int read) {
    TrialRun run;
    try {
      run = TrialRun.withOutput(typed, sample);
    } catch (SettingsException e) {
      throw new NoSchemaException(SafeText.escape(String.valueOf(e.getMessage()), 500));
    }
    if (run.normalized() == 0 && read > 0) {
      throw new NoSchemaException(
          "no record would fit it, for example because "
              + run.refusals().values().iterator().next().example());
    }
    return run.normalized();
  }
}
