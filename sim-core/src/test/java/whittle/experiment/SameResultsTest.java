package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static whittle.Fixtures.REFERENCE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.AnotherJvm;
import whittle.internal.kernel.Kernels;

class SameResultsTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";
  private static final String EXPECTED = Fingerprint.of(KernelType.SCALAR, 1);

  @ParameterizedTest
  @CsvSource({"SCALAR, 2", "SCALAR, 3", "VECTOR, 1", "VECTOR, 2", "VECTOR, 3"})
  void kernelsAndThreadsChangeNothing(KernelType kernel, int threads) {
    assumeTrue(kernel == KernelType.SCALAR || Kernels.whyNotVector().isEmpty());
    assertThat(Fingerprint.of(kernel, threads)).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:UseAVX=2", "-XX:MaxVectorSize=16"})
  void narrowerVectorsChangeNothing(String flag) throws Exception {
    assumeTrue(Kernels.whyNotVector().isEmpty() && System.getProperty("os.arch").contains("amd64"));
    assertThat(inAnotherJvm(MODULE + " " + flag)).isEqualTo("VECTOR\n" + EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-Dno.module",
        MODULE + " -Xint",
        MODULE + " -XX:TieredStopAtLevel=1",
        MODULE + " -XX:MaxVectorSize=8"
      })
  void aJvmThatWouldInterpretVectorsGetsTheScalarKernel(String flags) throws Exception {
    assertThat(inAnotherJvm(flags, "kernel-only")).isEqualTo("SCALAR\n");
  }

  @Test
  void replicationsDoNotDependOnTheThreadsThatRunThem() {
    Simulation.Builder run =
        Simulation.builder().engine(EngineType.COUNTS).replications(5).slots(300);
    assertThat(run.threads(3).build().run(REFERENCE.population(1_000_000)).cost())
        .isEqualTo(run.threads(1).build().run(REFERENCE.population(1_000_000)).cost());
  }

  private static String inAnotherJvm(String flags, String... args) throws Exception {
    return AnotherJvm.run(Fingerprint.class, flags, args);
  }
}
