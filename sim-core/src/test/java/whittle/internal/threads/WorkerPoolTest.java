package whittle.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkerPoolTest {
  @Test
  void everyJobRunsOnceInEachRoundWhicheverThreadTakesIt() {
    int[] runs = new int[5];
    try (WorkerPool pool =
        new WorkerPool(
            IntStream.range(0, 5).<Runnable>mapToObj(job -> () -> runs[job]++).toList())) {
      for (int round = 1; round <= 20_000; round++) {
        pool.run();
        assertThat(runs).containsOnly(round);
      }
    }
  }

  @Test
  void jobsRunSideBySide() {
    Phaser meeting = new Phaser(3);
    Runnable job = meeting::arriveAndAwaitAdvance;
    try (WorkerPool pool = new WorkerPool(List.of(job, job, job))) {
      pool.run();
      pool.run();
    }
    assertThat(meeting.getPhase()).isEqualTo(2);
  }

  @Test
  void theCallerDoesTheJobsOfThreadsThatDoNotCome() {
    int[] runs = new int[2];
    WorkerPool pool = new WorkerPool(List.<Runnable>of(() -> runs[0]++, () -> runs[1]++));
    pool.close();
    for (int round = 0; round < 3; round++) {
      pool.run();
    }
    assertThat(runs).containsExactly(3, 3);
  }

  @Test
  void aFailedJobFailsTheRound() {
    Runnable failing =
        () -> {
          throw new ArithmeticException("in a job");
        };
    try (WorkerPool pool = new WorkerPool(List.of(() -> {}, failing))) {
      assertThatIllegalStateException()
          .isThrownBy(pool::run)
          .withCauseInstanceOf(ArithmeticException.class);
    }
  }
}
