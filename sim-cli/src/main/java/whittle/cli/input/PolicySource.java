package whittle.cli.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import whittle.cli.text.Digest;
import whittle.policy.Policy;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;
import whittle.spi.MemorylessPolicy;
import whittle.spi.ScorePolicy;

/**
 * A policy of the user's own, from a Java source file.
 *
 * @param text with plain line ends and no byte-order mark, so that it is the same however it was
 *     saved
 */
public record PolicySource(String text, Policy policy) {
  private static final int MEGABYTES = 1;
  private static final List<Class<?>> KINDS = List.of(CountsPolicy.class, ScorePolicy.class);

  /** Compiles the file, and runs none of it. */
  static PolicySource read(String name, Path file, Consumer<String> warnings) {
    String text = text(file);
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw new BadInput(
          file.toString(),
          "this Java runtime has no compiler; set JAVA_HOME to a JDK of version 17 or newer");
    }
    List<Class<?>> classes = SourceCompiler.compile(file, text);
    Class<?> type = policyClass(file, classes);
    MethodHandle constructor = constructor(file, type);
    classes.stream()
        .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
        .filter(
            field ->
                Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers()))
        .findFirst()
        .ifPresent(
            field ->
                warnings.accept(
                    file
                        + ": all replications share the static field "
                        + field.getName()
                        + ", so results may depend on their order. Keep a policy's memory in fields"
                        + " that are not static."));
    if (ScorePolicy.class.isAssignableFrom(type)) {
      return new PolicySource(text, Policy.ofScores(name, maker(constructor, ScorePolicy.class)));
    }
    return new PolicySource(
        text,
        MemorylessPolicy.class.isAssignableFrom(type)
            ? Policy.ofMemoryless(name, maker(constructor, MemorylessPolicy.class))
            : Policy.ofCounts(name, maker(constructor, CountsPolicy.class)));
  }

  public String digest() {
    return Digest.of(text);
  }

  private static String text(Path file) {
    try (BufferedReader reader = TextFile.open(file, MEGABYTES, "give the .java file")) {
      return reader.lines().collect(Collectors.joining("\n")).stripTrailing() + "\n";
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  /** Returns the one class that is a policy, or among several the public one. */
  private static Class<?> policyClass(Path file, List<Class<?>> classes) {
    List<Class<?>> all =
        classes.stream()
            .filter(
                type ->
                    type.getEnclosingClass() == null
                        && !Modifier.isAbstract(type.getModifiers())
                        && kinds(type) > 0)
            .toList();
    List<Class<?>> found =
        all.size() > 1
            ? all.stream().filter(type -> Modifier.isPublic(type.getModifiers())).toList()
            : all;
    if (found.size() != 1 || kinds(found.get(0)) > 1) {
      throw new BadInput(
          file.toString(),
          (all.isEmpty() ? "it has no policy" : "it has several policies")
              + "; write one public class that implements either whittle.spi.CountsPolicy or"
              + " whittle.spi.ScorePolicy");
    }
    return found.get(0);
  }

  private static long kinds(Class<?> type) {
    return KINDS.stream().filter(kind -> kind.isAssignableFrom(type)).count();
  }

  /** Returns a constructor as a function of the context, which it need not take. */
  private static MethodHandle constructor(Path file, Class<?> type) {
    Constructor<?> found =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(
                each ->
                    each.getParameterCount() == 0
                        || Arrays.equals(each.getParameterTypes(), new Class<?>[] {Context.class}))
            .max(Comparator.comparingInt(Constructor::getParameterCount))
            .filter(each -> !type.isEnum())
            .orElseThrow(
                () ->
                    new BadInput(
                        file.toString(),
                        type.getSimpleName()
                            + " needs a constructor that takes a whittle.spi.Context, or nothing"));
    try {
      found.setAccessible(true);
      MethodHandle handle = MethodHandles.lookup().unreflectConstructor(found);
      return found.getParameterCount() == 0
          ? MethodHandles.dropArguments(handle, 0, Context.class)
          : handle;
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException("a class in no module is open to all", impossible);
    }
  }

  private static <T> Function<Context, T> maker(MethodHandle constructor, Class<T> kind) {
    return context -> {
      try {
        return kind.cast(constructor.invoke(context));
      } catch (Throwable thrown) {
        // The library names what a constructor throws, checked or not.
        return ExceptionUtils.rethrow(thrown);
      }
    };
  }
}
