package whittle.cli.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import whittle.cli.output.Row;
import whittle.experiment.Gap;
import whittle.stats.Estimate;

class ChartsTest {
  private static final List<Gap> GAPS =
      List.of(
          gap(1_000, Gap.Method.DIRECT, -2),
          gap(2_000_000, Gap.Method.TILTED, -200),
          gap(1_000_000_000, Gap.Method.PREDICTED, -90_000));

  private static Gap gap(long users, Gap.Method method, double log) {
    return new Gap(
        users,
        method,
        Optional.of(new Estimate(log, 0.5, log - 1, log + 1))
            .filter(any -> method != Gap.Method.PREDICTED),
        OptionalDouble.of(log),
        List.of());
  }

  @Test
  void aGapBelowTheAxisIsAnArrowheadAtItsOwnSize() {
    JsonNode series = new GapCharts().add("p", GAPS).near().json().path("series");
    assertThat(series.findValuesAsText("name"))
        .containsExactly("p", "p, predicted", "p, below 1e-15");
    assertThat(series.at("/0/points/0/2").asDouble()).isCloseTo(1e-3, within(1e-15));
    assertThat(series.at("/2/points").valueStream().map(point -> point.get(0).asLong()))
        .containsExactly(2_000_000L, 1_000_000_000L);
  }

  @Test
  void theExponentIsReadFromLinearAxesAsFarAsWasMeasured() {
    Chart far = GapCharts.far("p", GAPS);
    assertThat(List.of(far.x(), far.y()))
        .containsExactly(Axis.linear("users, N, in millions"), Axis.linear("log10 of the gap"));
    assertThat(far.series().get(2).points())
        .extracting(Series.Point::x)
        .containsExactly(0.001, 2.0);
  }

  @Test
  void theLegendListsOnlyWhatIsDrawn() {
    Chart chart = new Chart("Gap", Axis.USERS, Axis.GAP);
    chart.measured("seen").add(10, 1);
    chart.measured("never").add(10, Double.NaN).add(100, 0);
    assertThat(new Figure("gap", "Gap", chart).svg()).contains(">seen<").doesNotContain("never");
  }

  @Test
  void aColumnWithOneValueStandsOnce() {
    List<Row> rows =
        List.of(
            new Row().with("ties", "random").with("users", 1).with("note", ""),
            new Row().with("ties", "random").with("users", 2).with("note", ""));
    assertThat(new Page("A").narrowTable(rows).html())
        .containsOnlyOnce(">random<")
        .contains("<tr><th>users</th></tr>", ">1<", ">2<")
        .doesNotContain("note");
  }
}
