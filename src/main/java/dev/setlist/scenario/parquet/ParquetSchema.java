package dev.setlist.scenario.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** Flattens a schema. The fields of a struct become columns with names such as user.id. */
final class ParquetSchema {
  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_NAME_CHARS = 1024;

  /** A place in the schema. {@code listLevel} is -1 outside lists. */
  private record Place(String name, int depth, int repetition, int definition, int listLevel) {}

  private final ParquetFile file;
  private final Iterator<SchemaElement> elements;
  private final Map<String, ArrowSchema.TimeType> times;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();
  private int chunks;

  ParquetSchema(
      ParquetFile file, List<SchemaElement> schema, Map<String, ArrowSchema.TimeType> times) {
    this.file = file;
    this.times = times;
    elements = schema.iterator();
    addChildren(elements.next(), new Place("", 0, 0, 0, -1));
  }

  List<ParquetColumn> columns() {
    return columns;
  }

  /** The names of the maps, and of the lists that hold more than plain values. */
  List<String> leftOut() {
    return leftOut;
  }

  /** How many chunks a row group has. */
  int chunks() {
    return chunks;
  }

  private void addChildren(SchemaElement group, Place place) {
    if (place.depth > MAX_DEPTH) {
      throw file.tooLarge("Parquet columns may be nested 32 deep");
    }
    for (int child = 0; child < group.num_children; child++) {
      add(elements.next(), place);
    }
  }

  private void add(SchemaElement element, Place parent) {
    Place place = enter(element, parent);
    int columnsBefore = columns.size();
    int chunksBefore = chunks;
    if (element.num_children > 0 || !element.isSetType()) {
      addChildren(element, place);
    } else {
      addLeaf(element, place);
    }
    boolean startsList = parent.listLevel < 0 && place.listLevel >= 0;
    if (startsList && (chunks != chunksBefore + 1 || columns.size() == columnsBefore)) {
      columns.subList(columnsBefore, columns.size()).clear();
      leftOut.add(place.name);
    }
  }

  private Place enter(SchemaElement element, Place parent) {
    boolean repeated = element.repetition_type == FieldRepetitionType.REPEATED;
    int definition =
        parent.definition + (element.repetition_type == FieldRepetitionType.REQUIRED ? 0 : 1);
    String name = parent.name;
    int listLevel = parent.listLevel;
    if (listLevel < 0) {
      name = parent.depth == 0 ? element.name : name + "." + element.name;
      listLevel = repeated ? parent.definition : isCollection(element) ? definition : -1;
    }
    if (name.length() > MAX_NAME_CHARS) {
      throw file.tooLarge("a Parquet column's name may have 1,024 characters");
    }
    return new Place(
        name, parent.depth + 1, parent.repetition + (repeated ? 1 : 0), definition, listLevel);
  }

  private static boolean isCollection(SchemaElement element) {
    return element.converted_type == ConvertedType.LIST
        || element.converted_type == ConvertedType.MAP
        || (element.isSetLogicalType()
            && (element.logicalType.isSetLIST() || element.logicalType.isSetMAP()));
  }

  private void addLeaf(SchemaElement element, Place place) {
    if (chunks == MAX_COLUMNS) {
      throw file.tooLarge(
          "a Parquet file may have 16,384 columns; give it a row for each user and item");
    }
    if (place.repetition <= 1) {
      PrimitiveTypeName stored =
          element.type == Type.BYTE_ARRAY
              ? PrimitiveTypeName.BINARY
              : PrimitiveTypeName.valueOf(element.type.name());
      ColumnDescriptor descriptor =
          new ColumnDescriptor(
              new String[] {place.name},
              new PrimitiveType(Repetition.OPTIONAL, stored, element.type_length, place.name),
              place.repetition,
              place.definition);
      columns.add(
          new ParquetColumn(
              place.name,
              chunks,
              descriptor,
              place.listLevel,
              CellText.of(element, times.get(place.name))));
    }
    chunks++;
  }
}
