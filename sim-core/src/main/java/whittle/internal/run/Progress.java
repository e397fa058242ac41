package whittle.internal.run;

/** Hears how far a job has come. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress NONE = fraction -> {};

  /** Takes the fraction done, from 0 to 1. */
  void update(double fraction);

  /** Returns the progress of one of several equal parts of this job. */
  default Progress part(int index, int parts) {
    return fraction -> update((index + fraction) / parts);
  }
}
