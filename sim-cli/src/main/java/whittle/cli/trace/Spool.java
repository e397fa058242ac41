package whittle.cli.trace;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import whittle.cli.input.Slots;

/** Keeps a trace's slots in a temporary file, since its levels are known only at its end. */
final class Spool implements Slots.Sink, AutoCloseable {
  private final FileChannel file;
  private final DataOutputStream out;
  private long runs;
  private float packets;
  private long slots;

  Spool(Path directory) throws IOException {
    file =
        FileChannel.open(
            directory.resolve("." + UUID.randomUUID() + ".tmp"),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
  }

  /** Equal slots in a row are kept as one run. */
  @Override
  public void add(double next, long more) {
    if ((float) next != packets) {
      endRun();
    }
    packets = (float) next;
    slots += more;
  }

  private void endRun() {
    try {
      out.writeFloat(packets);
      out.writeInt(Math.toIntExact(slots));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    runs++;
    slots = 0;
  }

  /** Takes a run of equal slots. */
  interface Reader {
    void take(float packets, int slots) throws IOException;
  }

  void replay(Reader reader) throws IOException {
    endRun();
    out.flush();
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
    for (long run = 0; run < runs; run++) {
      reader.take(in.readFloat(), in.readInt());
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
