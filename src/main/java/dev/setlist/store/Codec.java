package dev.setlist.store;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.plugin.ExtensionKind;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.CountedStream;
import dev.setlist.scenario.text.Documents;
import dev.setlist.spi.Feature;
import dev.setlist.spi.Node;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import dev.setlist.spi.UtilityType;
import dev.setlist.utility.tracking.ServedItems;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongConsumer;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Encodes stored values as JSON, with demands and items in their explicit form. Thread-safe. */
final class Codec {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final ObjectMapper JSON = mapper();

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
  private interface Named {}

  private interface Writer<T> {
    void write(T value, JsonGenerator json) throws IOException;
  }

  private Codec() {}

  private static ObjectMapper mapper() {
    SimpleModule explicit = new SimpleModule();
    add(explicit, Item.class, ExplicitWriter::write, ExplicitReader::item);
    add(explicit, Demand.class, Codec::writeDemand, ExplicitReader::demand);
    explicit.addDeserializer(
        PoolGains.class,
        new JsonDeserializer<>() {
          @Override
          public PoolGains deserialize(JsonParser parser, DeserializationContext context)
              throws IOException {
            return readGains(Documents.value("the store", parser));
          }
        });
    JsonFactory factory =
        JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .build();
    return JsonMapper.builder(factory)
        .addModule(explicit)
        .addMixIn(Entry.class, Named.class)
        // These tags are stored, so they must not change when a class is renamed.
        .registerSubtypes(
            new NamedType(Entry.Demands.class, "Demands"),
            new NamedType(Entry.Items.class, "Items"),
            new NamedType(Entry.OwnItems.class, "OwnItems"),
            new NamedType(Entry.CatalogItems.class, "CatalogItems"),
            new NamedType(Entry.Deletion.class, "Deletion"),
            new NamedType(Entry.Leaving.class, "Leaving"),
            new NamedType(Entry.Steps.class, "Steps"),
            new NamedType(Entry.Rate.class, "Rate"),
            new NamedType(Entry.Controls.class, "Controls"),
            new NamedType(Entry.Finish.class, "Finish"),
            new NamedType(Entry.Cue.class, "Cue"),
            new NamedType(Entry.Open.class, "Open"),
            new NamedType(Entry.Outside.class, "Outside"),
            new NamedType(Entry.Replied.class, "Replied"),
            new NamedType(Entry.Checkpoint.class, "Checkpoint"))
        .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
        .build();
  }

  private static <T> void add(
      SimpleModule module,
      Class<T> type,
      Writer<T> writer,
      BiFunction<ExplicitReader, Node, T> reader) {
    module.addSerializer(
        type,
        new JsonSerializer<>() {
          @Override
          public void serialize(T value, JsonGenerator json, SerializerProvider provider)
              throws IOException {
            writer.write(value, json);
          }
        });
    module.addDeserializer(
        type,
        new JsonDeserializer<>() {
          @Override
          public T deserialize(JsonParser parser, DeserializationContext context)
              throws IOException {
            return reader.apply(ExplicitReader.forStream(0), Documents.value("the store", parser));
          }
        });
  }

  /** In store format 2 a pool has each demand, with what it was served, in place of its gains. */
  private static PoolGains readGains(Node node) {
    if (node.has("gains")) {
      return new PoolGains(
          node.get("id").text(),
          node.get("arrival").wholeNumber(0, Long.MAX_VALUE),
          node.has("features") ? node.get("features").list(Codec::readFeature) : null,
          node.get("gains").elements().stream()
              .mapToDouble(gain -> gain.number(0, Double.MAX_VALUE))
              .toArray());
    }
    ExplicitReader parser = ExplicitReader.forStream(0);
    Demand demand = parser.demand(node.has("demand") ? node.get("demand") : node);
    List<Item> served = node.get("served").or(List.of(), items -> items.list(parser::item));
    return PoolGains.of(demand, new ServedItems(demand.utility(), demand.weight(), served));
  }

  private static Feature readFeature(Node node) {
    return new Feature(
        Feature.Kind.valueOf(node.get("kind").text()),
        node.get("heading").text(),
        node.get("value").text());
  }

  private static void writeDemand(Demand demand, JsonGenerator json) throws IOException {
    UtilityType<Utility> type = UtilityTypes.of(demand.utility()).orElse(null);
    if (type != null && Registry.isPlugin(type)) {
      requireReadable(demand, type);
    }
    ExplicitWriter.write(demand, json);
  }

  /** A plug-in that cannot read back what it writes would change a run when the run resumes. */
  private static void requireReadable(Demand demand, UtilityType<Utility> plugin)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      ExplicitWriter.write(demand, json);
    }
    try (JsonParser parser = JSON.createParser(bytes.toByteArray())) {
      parser.nextToken();
      Demand read = ExplicitReader.forStream(0).demand(Documents.value("the store", parser));
      if (!read.utility().equals(demand.utility())) {
        throw new PluginException(
            plugin, "does not read back an equal utility from what it writes");
      }
    } catch (BadInputException refusal) {
      throw new PluginException(plugin, "cannot read what it writes: " + refusal.getMessage());
    }
  }

  static byte[] write(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Writes gzipped JSON, for large values that are seldom written. */
  static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new FastGzipStream(bytes)) {
      JSON.writeValue(out, value);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  static boolean isPacked(byte[] bytes) {
    return bytes.length > 0 && bytes[0] == (byte) GZIPInputStream.GZIP_MAGIC;
  }

  /** Reads the output of {@link #write} or {@link #pack}. */
  static <T> T read(byte[] bytes, Class<T> type) {
    return read(bytes, type, position -> {});
  }

  /**
   * @param progress receives the number of bytes decoded so far, and may throw a {@link Refusal}
   */
  static <T> T read(byte[] bytes, Class<T> type, LongConsumer progress) {
    InputStream raw = new ByteArrayInputStream(bytes);
    try (InputStream in = isPacked(bytes) ? new GZIPInputStream(raw, BUFFER_BYTES) : raw) {
      return JSON.readValue(new CountedStream(in, progress), type);
    } catch (IOException damaged) {
      if (damaged.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      if (damaged.getCause() instanceof PluginException failure) {
        throw failure;
      }
      if (damaged.getCause() instanceof BadInputException refusal
          && ExtensionKind.isUnknownName(refusal)) {
        throw refusal;
      }
      String cause =
          damaged instanceof JsonProcessingException json
              ? json.getOriginalMessage()
              : damaged.getMessage();
      throw new BadInputException("its stored data is damaged: " + cause, damaged);
    }
  }

  private static final class FastGzipStream extends GZIPOutputStream {
    FastGzipStream(OutputStream out) throws IOException {
      super(out, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
