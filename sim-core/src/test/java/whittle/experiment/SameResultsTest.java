package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static whittle.Fixtures.REFERENCE;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.AnotherJvm;
import whittle.Fixtures;

class SameResultsTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";
  private static final String EXPECTED = Fingerprint.of(KernelType.SCALAR, 1);

  @ParameterizedTest
  @CsvSource({"SCALAR, 2", "SCALAR, 3", "VECTOR, 1", "VECTOR, 2", "VECTOR, 3"})
  void kernelsAndThreadsChangeNothing(KernelType kernel, int threads) throws IOException {
    if (kernel == KernelType.VECTOR) {
      Fixtures.assumeVectors();
    }
    assertThat(Fingerprint.of(kernel, threads)).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:UseAVX=2", "-XX:MaxVectorSize=16"})
  @Tag("slow")
  void narrowerVectorsChangeNothing(String flag) throws Exception {
    Fixtures.assumeVectors();
    assumeTrue(System.getProperty("os.arch").contains("amd64"));
    assertThat(inAnotherJvm(MODULE + " " + flag)).isEqualTo(EXPECTED);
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
    assertThat(inAnotherJvm(flags, "kernel-only"))
        .startsWith("SCALAR\nkernel: vector is not available");
  }

  /** The flags all look right here, so only trying shows that C2 cannot compile the kernel. */
  @Test
  @Tag("slow")
  void aMissingIntrinsicIsFoundByTrying() throws Exception {
    Fixtures.assumeVectors();
    assertThat(
            inAnotherJvm(
                MODULE + " -XX:+UnlockDiagnosticVMOptions -XX:DisableIntrinsic=_VectorConvert",
                "kernel-only"))
        .startsWith("SCALAR\n")
        .contains("did not compile it");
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
