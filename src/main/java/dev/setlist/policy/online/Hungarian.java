package dev.setlist.policy.online;

import java.util.Arrays;

/** The Hungarian method, by shortest augmenting paths. It costs up to rows² × columns. */
final class Hungarian {
  private static final int FREE = -1;

  private final double[][] weights;
  private final int[] columnOfRow;
  private final int[] rowOfColumn;
  private final double[] prices;
  private final double[] distances;
  private final int[] cameFrom;

  /** The columns. Those that the current search has settled are at the back. */
  private final int[] order;

  private Hungarian(double[][] weights, int rows, int columns) {
    this.weights = weights;
    columnOfRow = new int[rows];
    rowOfColumn = new int[columns];
    prices = new double[columns];
    distances = new double[columns];
    cameFrom = new int[columns];
    order = new int[columns];
    Arrays.fill(rowOfColumn, FREE);
  }

  /**
   * A column for each row, no two the same, with the largest sum of weights.
   *
   * @param rows no more than the columns
   */
  static int[] match(double[][] weights, int rows, int columns) {
    Hungarian method = new Hungarian(weights, rows, columns);
    for (int row = 0; row < rows; row++) {
      method.add(row);
    }
    return method.columnOfRow;
  }

  private void add(int newRow) {
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    Arrays.setAll(order, column -> column);
    int open = order.length;
    int row = newRow;
    double reach = 0;
    int column;
    do {
      int nearest = relax(row, reach, open);
      column = order[nearest];
      order[nearest] = order[--open];
      order[open] = column;
      row = rowOfColumn[column];
      reach = row == FREE ? 0 : distances[column] + weights[row][column] - prices[column];
    } while (row != FREE);
    for (int i = open; i < order.length; i++) {
      prices[order[i]] += distances[column] - distances[order[i]];
    }
    do {
      row = cameFrom[column];
      int freed = columnOfRow[row];
      rowOfColumn[column] = row;
      columnOfRow[row] = column;
      column = freed;
    } while (row != newRow);
  }

  /** Returns the place of the nearest open column: a free one, if there is a tie. */
  private int relax(int row, double reach, int open) {
    double[] ofRow = weights[row];
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < open; i++) {
      int column = order[i];
      double distance = reach + prices[column] - ofRow[column];
      if (distance < distances[column]) {
        distances[column] = distance;
        cameFrom[column] = row;
      }
      if (distances[column] < least
          || (distances[column] == least
              && rowOfColumn[column] == FREE
              && rowOfColumn[order[nearest]] != FREE)) {
        least = distances[column];
        nearest = i;
      }
    }
    return nearest;
  }
}
