package whittle.experiment;

import java.util.List;

/**
 * The Whittle index of each class. A class that is not indexable has no entries.
 *
 * @param index by class and state; an arm's may be negative or infinite
 * @param ranks the exact order of those indices across all classes, from 0
 * @param notes why a class has no index, or may have lost digits
 */
public record IndexResult(double[][] index, int[][] ranks, List<String> notes) {}
