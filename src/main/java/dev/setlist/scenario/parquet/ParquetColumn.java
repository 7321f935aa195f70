package dev.setlist.scenario.parquet;

import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;

/**
 * A column of plain values, or of lists of them.
 *
 * @param chunk its place among the chunks of a row group
 * @param listLevel the definition level from which its list is present, though perhaps empty
 * @param text writes a value as a cell
 */
record ParquetColumn(
    String name,
    int chunk,
    ColumnDescriptor descriptor,
    int listLevel,
    Function<Object, String> text) {}
