package io.tsnorm.detect.report;

import static io.tsnorm.detect.sample.KnownSettings.TOP;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.fields.Finding.Question;
import io.tsnorm.detect.fields.Finding.Verdict;
import io.tsnorm.detect.fields.NameHints;
import io.tsnorm.detect.sample.KnownSettings;
import io.tsnorm.detect.sample.Sample;
import io.tsnorm.detect.sample.TrialRun;
import io.tsnorm.detect.survey.Survey;
import io.tsnorm.detect.zones.ZoneAdvice;
import io.tsnorm.file.CsvLayout;
import io.tsnorm.input.csv.CsvColumns;
import io.tsnorm.output.typed.TypedShape;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.text.SafeText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a survey as settings, with the evidence in comments. */
public final class Report {
  private static final int GOOD_PERCENT = 95;

  private final PropertiesText out = new PropertiesText();
  private final Survey survey;
  private final Sample sample;
  private final boolean undecodable;
  private final boolean splitsLines;

  /**
   * The user's own settings win over what was found.
   *
   * @param sample the records as they are
   * @param undecodable whether the survey had to read them in a stand-in code page
   * @param splitsLines whether the survey is of their lines
   */
  public Report(Survey survey, Sample sample, boolean undecodable, boolean splitsLines) {
    this.survey = survey;
    this.sample = sample;
    this.undecodable = undecodable;
    this.splitsLines = splitsLines;
  }

  public Proposal write(@Nullable String topic, @Nullable Path schema) {
    out.comment(
        "Proposed by tsnorm detect from "
            + (sample.records().size() + (sample.records().size() == 1 ? " record" : " records"))
            + (topic == null ? "." : " of topic " + topic + "."));
    sample.given().settings().forEach(out::set);
    if (topic != null) {
      out.set(TOP + "input.topics", topic);
    }
    format();
    Finding first = survey.main();
    if (first == null) {
      out.blankLine();
      out.question(
          "where is the timestamp? Nothing in the sample reads as one. If its layout is unusual,"
              + " run detect again with --set pattern=... or --set encoding=...");
      out.offer(TOP + (sample.source().format().hasKeys() ? "path" : "after"), "");
      String noSchema = schema == null ? "" : "\n" + SchemaAdvice.none("it needs a timestamp");
      return new Proposal(out.toString(), false, "Found no timestamp." + noSchema);
    }
    ZoneAdvice.addTo(survey.findings, survey.zoneFields, survey.sample);
    FieldSettings main = FieldSettings.of(first, first.column.path(), TOP, first, sample.given());
    section(main, true, true);
    further(main);
    if (schema == null) {
      return conclude(main, out.settings());
    }
    SchemaAdvice advice = schema(schema, main);
    Proposal proposal =
        conclude(main, advice.isMet() ? out.settings() : TrialRun.withoutOutput(out.settings()));
    return new Proposal(
        proposal.properties(),
        proposal.works() && advice.isMet(),
        proposal.summary() + "\n" + advice.summary());
  }

  /** The schema is for the records as they will be read once the questions are answered. */
  private SchemaAdvice schema(Path file, FieldSettings main) {
    Map<String, String> settings = answered(main);
    if (undecodable) {
      settings.put(TOP + KnownSettings.CHARSET, KnownSettings.STAND_IN_CHARSET);
    }
    // A mistake in the output settings is the user's to mend, whatever the format.
    settings.put(SchemaAdvice.SHAPE, "typed");
    TrialRun.config(settings, sample);
    return SchemaAdvice.write(file, settings, undecodable ? survey.sample : sample, out);
  }

  private void format() {
    out.set(TOP + "input.format", sample.source().format().id());
    // The survey's, whose column names could be decoded.
    CsvLayout csv = survey.sample.layout();
    if (csv != null) {
      out.set(TOP + "csv.delimiter", csv.delimiter() == '\t' ? "tab" : "" + csv.delimiter());
      if (!csv.columns().isEmpty()) {
        out.set(TOP + "csv.columns", String.join(",", CsvColumns.usableNames(csv.columns())));
      }
    }
    if (splitsLines) {
      out.set(TOP + "split", "lines");
    }
    if (undecodable) {
      out.question("which code page is this? Some of the text is not UTF-8.");
      out.offer(TOP + "input.charset", "windows-1252");
    }
  }

  /** A further field that cannot be read costs its record, so a doubtful one is only offered. */
  private void further(FieldSettings main) {
    Set<String> names = new HashSet<>(Set.of(FieldConfig.MAIN, TypedShape.OTHER_TIMES));
    List<Finding> findings = survey.findings.subList(1, survey.findings.size());
    Map<Finding, String> starred = StarredPaths.of(findings, survey.paths());
    Set<String> proposed = new HashSet<>();
    List<FieldSettings> sections = new ArrayList<>();
    for (Finding finding : findings) {
      String path = starred.getOrDefault(finding, finding.column.path());
      if (proposed.add(path) || !starred.containsKey(finding)) {
        String prefix = TOP + "field." + NameHints.forField(path, names) + ".";
        sections.add(FieldSettings.of(finding, path, prefix, main.finding(), sample.given()));
      }
    }
    Set<String> costly = new HashSet<>();
    List<FieldSettings> settled = sections.stream().filter(FieldSettings::isSettled).toList();
    // An open question may hide what a field costs, or be the cause of it.
    for (Map<String, String> base : Stream.of(out.settings(), answered(main)).distinct().toList()) {
      if (!settled.isEmpty()) {
        findCostly(settled, base, TrialRun.of(base, sample).normalized(), costly);
      }
    }
    for (FieldSettings section : sections) {
      boolean isCostly = costly.contains(section.prefix());
      if (isCostly) {
        section.finding().notes.add("Left off, since it would dead-letter some of the sample.");
      }
      section(section, false, section.isSettled() && !isCostly);
      if (isCostly) {
        out.offer(section.prefix() + "on.invalid", "skip");
      }
    }
  }

  /** Returns the settings so far, as they would be once the main timestamp can be read. */
  private Map<String, String> answered(FieldSettings main) {
    Map<String, String> settings = new HashMap<>(out.settings());
    main.standIns().forEach(settings::putIfAbsent);
    return settings;
  }

  /** Halves the fields until those that lower the count stand alone. */
  private void findCostly(
      List<FieldSettings> fields, Map<String, String> base, int normalized, Set<String> costly) {
    Map<String, String> settings = new HashMap<>(base);
    fields.forEach(field -> field.settings().forEach(settings::putIfAbsent));
    if (TrialRun.of(settings, sample).normalized() >= normalized) {
      return;
    }
    if (fields.size() == 1) {
      costly.add(fields.get(0).prefix());
    } else {
      findCostly(fields.subList(0, fields.size() / 2), base, normalized, costly);
      findCostly(fields.subList(fields.size() / 2, fields.size()), base, normalized, costly);
    }
  }

  private void section(FieldSettings section, boolean isMain, boolean active) {
    out.blankLine();
    Evidence.write(section.finding(), isMain, survey.sample.records().size(), out);
    if (section.finding().verdict == Verdict.PERHAPS) {
      out.question("are these times? They are in range, but so are many ids and counts.");
    }
    section.settings().forEach(active ? out::set : out::offer);
    for (Question question : section.open()) {
      out.question(question.text());
      question.answers().forEach(answer -> out.offer(section.prefix() + question.key(), answer));
    }
  }

  /** A shape that lacks something, such as its schema, does not take away what was found. */
  private TrialRun lastRun(Map<String, String> settings, List<String> warnings) {
    Problems problems = new Problems();
    Pipeline.checkOffline(TrialRun.config(settings, sample), problems);
    problems.list().forEach(line -> warnings.add("WARNING: " + SafeText.escape(line, 500)));
    return problems.list().isEmpty()
        ? TrialRun.withOutput(settings, sample)
        : TrialRun.of(settings, sample);
  }

  private Proposal conclude(FieldSettings main, Map<String, String> settings) {
    List<String> warnings = new ArrayList<>();
    TrialRun run = lastRun(settings, warnings);
    String unit = out.settings().containsKey(TOP + "split") ? "events" : "records";
    String verdict =
        "With these settings %s of %s %s are normalized, and %s dead-lettered."
            .formatted(run.normalized(), run.events(), unit, run.letters());
    out.blankLine();
    out.comment(verdict);
    run.refusals()
        .forEach(
            (cause, all) ->
                out.comment("  " + all.count() + " " + cause + ", such as: " + all.example()));
    int open = out.questions();
    String questions = open == 1 ? " 1 question is" : " " + open + " questions are";
    String summary = verdict + (open == 0 ? "" : questions + " marked.");
    if (run.normalized() * 100L < run.events() * (long) GOOD_PERCENT) {
      warnings.add(warning(run, main));
    }
    if (run.droppedKeys() > 0) {
      warnings.add(
          "WARNING: the schema leaves out %s of the sample's keys; try lists them."
              .formatted(run.droppedKeys()));
    }
    if (warnings.isEmpty()) {
      return new Proposal(out.toString(), true, summary);
    }
    PropertiesText top = new PropertiesText();
    warnings.forEach(top::comment);
    top.blankLine();
    // Scripts count on success where all that is missing is an answer.
    boolean works = run.normalized() > 0 || !main.open().isEmpty() || undecodable;
    return new Proposal(top.toString() + out, works, String.join("\n", warnings) + "\n" + summary);
  }

  private String warning(TrialRun run, FieldSettings main) {
    int answered = main.standIns().isEmpty() ? 0 : TrialRun.of(answered(main), sample).normalized();
    return "WARNING: these settings normalize "
        + (run.normalized() == 0 ? "NONE" : "ONLY " + run.normalized() * 100L / run.events() + "%")
        + " of the sample. "
        + (answered > run.normalized()
            ? "Answer each QUESTION to reach %s of %s.".formatted(answered, run.events())
            : "The last comment says why.");
  }
}
