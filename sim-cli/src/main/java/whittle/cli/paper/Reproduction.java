package whittle.cli.paper;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Page;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;
import whittle.experiment.Simulation;

/** The paper's numerical section, measured again, with a verdict on each claim. */
public final class Reproduction implements Result, Drawn {
  private static final String REPORT = "report.html";
  private static final List<Function<Lab, Section>> SECTIONS =
      List.of(
          lab -> new EnvelopeFigure().make(),
          FluidFigures::hittingTime,
          CostFigures::reference,
          FairnessFigure::make,
          CostFigures::smallBuffer,
          GapFigure::make,
          FluidFigures::distance,
          FluidFigures::paths,
          OverloadFigure::make);

  private final List<Section> sections = new ArrayList<>();
  private final long seed;
  private final boolean quick;
  private final OutputDirectory directory;

  private Reproduction(long seed, boolean quick, OutputDirectory directory) {
    this.seed = seed;
    this.quick = quick;
    this.directory = directory;
  }

  /** Runs every experiment, then writes the figures and the report. */
  public static Result run(
      Simulation options, boolean quick, OutputDirectory directory, DoubleConsumer progress) {
    Lab lab = new Lab(options, quick);
    Reproduction result = new Reproduction(options.seed(), quick, directory);
    for (Function<Lab, Section> section : SECTIONS) {
      result.sections.add(section.apply(lab));
      progress.accept((double) result.sections.size() / SECTIONS.size());
    }
    result.sections.forEach(section -> section.figure().saveWithData(directory));
    directory.write(REPORT, result.page().html());
    return result;
  }

  @Override
  public List<Chart> charts() {
    List<Chart> all = new ArrayList<>();
    for (Section section : sections) {
      List<Chart> own = section.figure().charts();
      for (int i = 0; i < own.size(); i++) {
        all.add(
            own.get(i)
                .named(section.figure().name() + (own.size() > 1 ? "-" + (char) ('a' + i) : "")));
      }
    }
    return all;
  }

  private Page page() {
    Page page = new Page("The Whittle index for delay-aware scheduling, measured again");
    page.paragraph(
        "The numerical section of Kriouile, Assaad and Larra\u00f1aga, \u201cAsymptotically Optimal"
            + " Delay-aware Scheduling in Queueing Systems\u201d. The reference scenario has two"
            + " equal classes with rates 5 and 10, weights 1, buffer 50, and a channel for every"
            + " two users. Bars and +/- are 95% intervals; most bars are smaller than their"
            + " markers. Each figure has an SVG and a CSV beside this page.");
    page.paragraph(
        "Verdicts are computed from the data: "
            + tally()
            + ". Made by whittle "
            + Json.VERSION
            + ": whittle reproduce --out DIR --seed "
            + seed
            + (quick ? " --quick" : ""));
    for (Section section : sections) {
      page.heading(section.figure().title()).paragraph(section.method()).figure(section.figure());
      page.table(section.claims().stream().map(Claim::row).toList());
    }
    return page;
  }

  private String tally() {
    return count(Claim.Verdict.HELD)
        + " held, "
        + count(Claim.Verdict.WEAKENS)
        + " weaken, "
        + count(Claim.Verdict.FAILED)
        + " did not hold";
  }

  private long count(Claim.Verdict verdict) {
    return sections.stream()
        .flatMap(section -> section.claims().stream())
        .filter(claim -> claim.verdict() == verdict)
        .count();
  }

  @Override
  public String table() {
    return csv().stream()
        .map(Row::texts)
        .map(
            cells ->
                cells.get(0)
                    + ", "
                    + cells.get(1)
                    + ": "
                    + cells.get(2)
                    + "\n  "
                    + cells.get(3)
                    + "\n")
        .collect(
            Collectors.joining(
                "",
                "",
                "\n"
                    + tally()
                    + ". See "
                    + Texts.printable(directory.root().resolve(REPORT).toString())
                    + "\n"));
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("reproduce");
    json.putObject("inputs").put("seed", seed).put("quick", quick);
    json.putArray("claims").addAll(csv().stream().map(Row::json).toList());
    return json;
  }

  @Override
  public List<Row> csv() {
    return sections.stream()
        .flatMap(
            section ->
                section.claims().stream()
                    .map(
                        claim ->
                            new Row().with("figure", section.figure().name()).withAll(claim.row())))
        .toList();
  }

  @Override
  public boolean held() {
    return count(Claim.Verdict.FAILED) == 0;
  }
}
