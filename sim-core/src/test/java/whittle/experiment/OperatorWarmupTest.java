package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import whittle.AnotherJvm;
import whittle.Fixtures;
import whittle.internal.kernel.KernelLevel;
import whittle.internal.kernel.Lanes;

/** An operator that is first used late can leave JDK 17 allocating vectors; see VectorKernel. */
class OperatorWarmupTest {
  private static final String READY = "the kernel is made";
  private static final String OPERATOR = "jdk\\.incubator\\.vector\\.\\w+\\$\\$Lambda";

  public static void main(String[] args) {
    KernelLevel.VECTOR.create(Lanes.BYTES, 1);
    System.out.println(READY);
    Fingerprint.of(KernelType.VECTOR, 1);
  }

  /** The JDK loads a lambda for each operator that it has not run before. */
  @Test
  @Tag("slow")
  void everyOperatorHasRunOnceTheKernelIsMade() throws Exception {
    Fixtures.assumeVectors();
    String[] loaded =
        AnotherJvm.run(
                OperatorWarmupTest.class, "--add-modules=jdk.incubator.vector -verbose:class")
            .split(READY);
    assertThat(loaded[0]).containsPattern(OPERATOR);
    assertThat(loaded[1].lines()).noneMatch(line -> line.matches(".*" + OPERATOR + ".*"));
  }
}
