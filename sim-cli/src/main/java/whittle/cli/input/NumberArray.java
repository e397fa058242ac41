package whittle.cli.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Numbers with a few axes. They are kept in chunks, so growing copies nothing. */
final class NumberArray {

  private static final int CHUNK = 1 << 12;

  private final List<double[]> chunks = new ArrayList<>();
  private int size;
  private int[] shape = {};
  private int[] strides = {};

  void add(double value) {
    if (size % CHUNK == 0) {
      chunks.add(new double[CHUNK]);
    }
    chunks.get(size / CHUNK)[size++ % CHUNK] = value;
  }

  int size() {
    return size;
  }

  /** Says how the numbers lie: with the last axis running fastest, or else the first. */
  NumberArray shaped(int[] lengths, boolean firstFastest) {
    shape = lengths.clone();
    strides = new int[shape.length];
    for (int i = 0, stride = 1; i < shape.length; i++) {
      int axis = firstFastest ? i : shape.length - 1 - i;
      strides[axis] = stride;
      stride *= shape[axis];
    }
    return this;
  }

  int axes() {
    return shape.length;
  }

  int length(int axis) {
    return shape[axis];
  }

  int stride(int axis) {
    return strides[axis];
  }

  boolean hasShape(int... lengths) {
    return Arrays.equals(shape, lengths);
  }

  /** Returns so many numbers, from the first and a stride apart. */
  double[] line(int first, int stride, int length) {
    double[] line = new double[length];
    for (int i = 0, at = first; i < length; i++, at += stride) {
      line[i] = chunks.get(at / CHUNK)[at % CHUNK];
    }
    return line;
  }

  String describe() {
    return shape.length == 0
        ? "is one number"
        : shape.length == 1
            ? "has " + shape[0] + " entries"
            : Arrays.stream(shape)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(" by ", "is ", ""));
  }
}
