package whittle.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import whittle.internal.threads.Parallel;

class MemoTest {
  @Test
  void differentResultsAreWorkedOutSideBySideAndEachOnce() {
    Memo<Boolean> memo = new Memo<>(4);
    CountDownLatch both = new CountDownLatch(2);
    AtomicInteger calls = new AtomicInteger();
    Parallel.forEach(
        4,
        4,
        job ->
            assertThat(
                    memo.get(
                        job % 2,
                        () -> {
                          calls.incrementAndGet();
                          both.countDown();
                          return meets(both);
                        }))
                .isTrue());
    assertThat(calls).hasValue(2);
  }

  private static boolean meets(CountDownLatch both) {
    try {
      return both.await(20, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException(interrupted);
    }
  }
}
