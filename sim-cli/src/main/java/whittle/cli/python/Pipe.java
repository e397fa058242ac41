package whittle.cli.python;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Frames to and from Python: a kind, a handle, a length, and then arrays in the machine's byte
 * order. Any thread may send, and one at a time may read. These are streams and not channels, which
 * an interrupt would close.
 */
final class Pipe {
  private static final int BUFFER = 1 << 16;
  private static final int HEADER = 16;
  private static final long NANOS_AWAKE = 200_000;
  private static final Kind[] KINDS = Kind.values();

  private final InputStream in;
  private final OutputStream out;
  private final Runnable ended;
  private final byte[] inputBytes = new byte[BUFFER];
  private final byte[] outputBytes = new byte[BUFFER];
  private final ByteBuffer input = ByteBuffer.wrap(inputBytes, 0, 0).order(ByteOrder.nativeOrder());
  private final ByteBuffer output = ByteBuffer.wrap(outputBytes).order(ByteOrder.nativeOrder());

  /** A frame's header. Its receiver must read all of its bytes. */
  record Frame(Kind kind, int handle, long bytes) {}

  /** Takes what to do when the other end has gone, which must not return. */
  Pipe(InputStream in, OutputStream out, Runnable ended) {
    this.in = in;
    this.out = out;
    this.ended = ended;
  }

  Frame next() {
    fill(HEADER);
    return new Frame(KINDS[input.getInt()], input.getInt(), input.getLong());
  }

  long readLong() {
    fill(Long.BYTES);
    return input.getLong();
  }

  /** Fills an array of bytes, ints, longs, floats or doubles, and returns it. */
  <T> T read(T array) {
    int width = width(array);
    for (int done = 0, length = Array.getLength(array); done < length; ) {
      fill(width);
      int count = Math.min(length - done, input.remaining() / width);
      if (array instanceof double[] doubles) {
        input.asDoubleBuffer().get(doubles, done, count);
      } else if (array instanceof long[] longs) {
        input.asLongBuffer().get(longs, done, count);
      } else if (array instanceof float[] floats) {
        input.asFloatBuffer().get(floats, done, count);
      } else if (array instanceof int[] ints) {
        input.asIntBuffer().get(ints, done, count);
      } else {
        input.get(input.position(), (byte[]) array, done, count);
      }
      input.position(input.position() + count * width);
      done += count;
    }
    return array;
  }

  byte[] readAll(Frame frame) {
    return read(new byte[Math.toIntExact(frame.bytes())]);
  }

  /** Passes a frame's bytes on. All are read, even if they cannot be written. */
  void copy(Frame frame, OutputStream to) throws IOException {
    long left = frame.bytes();
    try {
      while (left > 0) {
        byte[] piece = read(new byte[(int) Math.min(left, BUFFER)]);
        left -= piece.length;
        to.write(piece);
      }
    } finally {
      for (; left > 0; left -= BUFFER) {
        read(new byte[(int) Math.min(left, BUFFER)]);
      }
    }
  }

  private void fill(int least) {
    if (input.remaining() >= least) {
      return;
    }
    input.compact();
    try {
      while (input.position() < least) {
        awaitBriefly();
        int count = in.read(inputBytes, input.position(), input.remaining());
        if (count < 0) {
          ended.run();
        }
        input.position(input.position() + count);
      }
    } catch (IOException gone) {
      ended.run();
    }
    input.flip();
  }

  /**
   * Waking a process that sleeps takes longer than a small slot. Python may need this processor.
   */
  @SuppressWarnings("ThreadPriorityCheck")
  private void awaitBriefly() throws IOException {
    long began = System.nanoTime();
    while (in.available() == 0 && System.nanoTime() - began < NANOS_AWAKE) {
      Thread.yield();
    }
  }

  /** Sends arrays of bytes, ints, longs, floats or doubles as one frame. */
  @SuppressWarnings("EnumOrdinal") // Python's numbers are written from this enum.
  synchronized void send(Kind kind, int handle, Object... arrays) {
    long bytes = 0;
    for (Object array : arrays) {
      bytes += (long) width(array) * Array.getLength(array);
    }
    output.putInt(kind.ordinal()).putInt(handle).putLong(bytes);
    for (Object array : arrays) {
      write(array);
    }
    drain();
  }

  void say(Kind kind, String text) {
    send(kind, 0, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Returns a stream that goes out as frames of one kind, whenever it is flushed or full. */
  OutputStream stream(Kind kind) {
    return new BufferedOutputStream(
        new OutputStream() {
          @Override
          public void write(int one) {
            send(kind, 0, new byte[] {(byte) one});
          }

          @Override
          public void write(byte[] bytes, int from, int length) {
            send(kind, 0, Arrays.copyOfRange(bytes, from, from + length));
          }
        },
        BUFFER - HEADER);
  }

  private void write(Object array) {
    int width = width(array);
    for (int done = 0, length = Array.getLength(array); done < length; ) {
      if (output.remaining() < width) {
        drain();
      }
      int count = Math.min(length - done, output.remaining() / width);
      if (array instanceof double[] doubles) {
        output.asDoubleBuffer().put(doubles, done, count);
      } else if (array instanceof long[] longs) {
        output.asLongBuffer().put(longs, done, count);
      } else if (array instanceof float[] floats) {
        output.asFloatBuffer().put(floats, done, count);
      } else if (array instanceof int[] ints) {
        output.asIntBuffer().put(ints, done, count);
      } else {
        output.put(output.position(), (byte[]) array, done, count);
      }
      output.position(output.position() + count * width);
      done += count;
    }
  }

  private void drain() {
    try {
      out.write(outputBytes, 0, output.position());
    } catch (IOException gone) {
      ended.run();
    }
    output.clear();
  }

  private static int width(Object array) {
    return array instanceof byte[]
        ? 1
        : array instanceof long[] || array instanceof double[] ? Long.BYTES : Integer.BYTES;
  }
}
