package whittle.cli.input;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import whittle.policy.Policy;

/** Compiles one source file against the library, in memory. Only a JDK can load this class. */
final class SourceCompiler {
  private SourceCompiler() {}

  /** Returns the file's classes, none of which has run yet, or refuses it by its first error. */
  static List<Class<?>> compile(Path file, String text) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
    try (StandardJavaFileManager files =
        compiler.getStandardFileManager(found, Locale.ROOT, StandardCharsets.UTF_8)) {
      files.setLocation(StandardLocation.CLASS_PATH, List.of(library()));
      files.setLocation(StandardLocation.SOURCE_PATH, List.of());
      compiler
          .getTask(
              Writer.nullWriter(),
              new Output(files, classes),
              found,
              List.of("-g", "-proc:none"),
              null,
              List.of(new Source(file, text)))
          .call();
    } catch (IOException failure) {
      throw new UncheckedIOException(
          file + " cannot be compiled (" + failure.getMessage() + ")", failure);
    }
    refuseErrors(
        file,
        found.getDiagnostics().stream()
            .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
            .toList());
    Loader loader = new Loader(classes);
    return classes.keySet().stream().<Class<?>>map(loader::load).toList();
  }

  private static File library() throws IOException {
    try {
      return new File(Policy.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException unreadable) {
      throw new IOException(unreadable);
    }
  }

  private static void refuseErrors(Path file, List<Diagnostic<? extends JavaFileObject>> errors) {
    if (!errors.isEmpty()) {
      long line = errors.get(0).getLineNumber();
      throw new BadInput(
          file + (line > 0 ? ":" + line : ""),
          "it does not compile: "
              + errors
                  .get(0)
                  .getMessage(Locale.ROOT)
                  .strip()
                  .replaceAll("\\s*\\R\\s*", "; ")
                  .replaceAll(" +", " ")
              + (errors.size() > 1 ? " (the first of " + errors.size() + " errors)" : ""));
    }
  }

  /** The text, under the file's own name so that stack traces show it. */
  private static final class Source extends SimpleJavaFileObject {
    private final String text;

    Source(Path file, String text) {
      super(file.toUri(), Kind.SOURCE);
      this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    /** A copy of a file need not be named for its class. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return !simpleName.equals("module-info");
    }
  }

  /** Keeps the class files in memory. */
  private static final class Output extends ForwardingJavaFileManager<JavaFileManager> {
    private final Map<String, ByteArrayOutputStream> classes;

    Output(JavaFileManager files, Map<String, ByteArrayOutputStream> classes) {
      super(files);
      this.classes = classes;
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, key -> new ByteArrayOutputStream());
        }
      };
    }
  }

  /** Each file has a loader of its own, so two may use the same names. */
  private static final class Loader extends ClassLoader {
    private final Map<String, ByteArrayOutputStream> classes;

    Loader(Map<String, ByteArrayOutputStream> classes) {
      super(Policy.class.getClassLoader());
      this.classes = classes;
    }

    Class<?> load(String name) {
      try {
        return loadClass(name);
      } catch (ClassNotFoundException impossible) {
        throw new IllegalStateException(name + " has just been compiled", impossible);
      }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      ByteArrayOutputStream bytes = classes.get(name);
      if (bytes == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, bytes.toByteArray(), 0, bytes.size());
    }
  }
}
