package whittle.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Knows the JVMs in which the vector kernel is not worth trying. */
public final class JvmSupport {
  private static final int LEAST_VECTOR_BYTES = 16;

  /** Loaded only when asked, since the management classes take longer than a short run. */
  private static final class Known {
    static final Optional<String> OBSTACLE = findObstacle();
  }

  private JvmSupport() {}

  /** Returns why the vector kernel would be missing or slow here, if it would. */
  public static Optional<String> whyNotVector() {
    return Known.OBSTACLE;
  }

  private static Optional<String> findObstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
    }
    if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
      return Optional.of("the JVM has no jdk.management module to check its compiler with");
    }
    if (!System.getProperty("java.vm.name", "").contains("Server VM") || !compilesWithC2()) {
      return Optional.of("the JVM does not compile with HotSpot's C2");
    }
    String processor = System.getProperty("os.arch", "");
    boolean wide = processor.equals("aarch64") || Integer.parseInt(flag("UseAVX", "0")) >= 2;
    if (!wide || Integer.parseInt(flag("MaxVectorSize", "0")) < LEAST_VECTOR_BYTES) {
      return Optional.of("the JVM uses neither AVX2 nor NEON");
    }
    return Optional.empty();
  }

  private static boolean compilesWithC2() {
    return flag("UseCompiler", "false").equals("true")
        && flag("UseJVMCICompiler", "false").equals("false")
        && !System.getProperty("java.vm.info", "").contains("emulated-client")
        && !flag("CompilationMode", "").equals("quick-only")
        && (flag("TieredCompilation", "true").equals("false")
            || flag("TieredStopAtLevel", "4").equals("4"));
  }

  private static String flag(String name, String ifAbsent) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (IllegalArgumentException unknown) {
      return ifAbsent;
    }
  }
}
