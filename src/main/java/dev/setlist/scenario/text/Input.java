package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read more than once, unpacked if they are gzip or a file in a zip archive. */
public final class Input {
  private static final long MIN_UNPACKED_LIMIT = 256L << 20;
  private static final int MAX_PACKING_RATIO = 100;
  private static final long MAX_POSTED_UNPACKED_BYTES = 128L << 20;
  private static final long MAX_HELD_BYTES = 1L << 30;
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
  private static final int MAX_PARTS = 10_000;
  private static final int HEAD_BYTES = 1 << 16;

  private final String name;
  private final Bytes bytes;
  private final long maxUnpacked;
  private final @Nullable Node entry;
  private final Rules rules;
  private final @Nullable Map<String, String> layout;
  private final Map<String, Input> parts;

  // These are computed on first use. Two threads may both compute one; they get the same value.
  private volatile @Nullable ZipArchive archive;
  private volatile boolean searchedForArchive;
  private volatile byte @Nullable [] head;
  private volatile @Nullable ZipArchive document;
  private volatile @Nullable Bytes seekable;
  private volatile @Nullable Object parsed;

  /** Which release's rules a file is read by. Only a stored run asks for an earlier one. */
  public enum Rules {
    FIRST_RELEASE,
    BEFORE_LAYOUTS,
    CURRENT
  }

  private Input(String name, Bytes bytes, long maxUnpacked, Map<String, Input> parts) {
    this.name = name;
    this.bytes = bytes;
    this.maxUnpacked = maxUnpacked;
    this.parts = parts;
    entry = null;
    rules = Rules.CURRENT;
    layout = null;
  }

  private Input(
      Input other, @Nullable Node entry, Rules rules, @Nullable Map<String, String> layout) {
    name = other.name;
    bytes = other.bytes;
    maxUnpacked = other.maxUnpacked;
    parts = other.parts;
    this.entry = entry;
    this.rules = rules;
    this.layout = layout;
  }

  private static Input of(String name, Bytes bytes) {
    long limit = Math.max(MIN_UNPACKED_LIMIT, MAX_PACKING_RATIO * bytes.size());
    return new Input(name, bytes, limit, Map.of());
  }

  public static Input of(String name, byte[] bytes) {
    return of(name, new Bytes(bytes));
  }

  /** Bytes that were sent to a server. They may unpack to less than a local file may. */
  public static Input posted(String name, byte[] bytes) {
    return new Input(name, new Bytes(bytes), MAX_POSTED_UNPACKED_BYTES, Map.of());
  }

  /** Like {@link #posted}, but refuses gzip. */
  public static Input plain(String name, byte[] bytes) {
    if (Gzip.startsWithMagic(bytes)) {
      throw new BadInputException(name + ": it is gzipped; send it unpacked");
    }
    return posted(name, bytes);
  }

  public static Input of(Path file) {
    return of(file.toString(), file);
  }

  /** A file that messages call by another name. */
  public static Input of(String name, Path file) {
    try {
      if (Files.isRegularFile(file)) {
        return of(name, new Bytes(file));
      }
      if (Files.isDirectory(file)) {
        throw new BadInputException(name + ": this is a folder, not a file");
      }
      try (InputStream pipe = Files.newInputStream(file)) {
        return of(name, pipe);
      }
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /** Reads a pipe to its end, and keeps a copy. */
  public static Input of(String name, InputStream pipe) {
    try {
      return of(name, Bytes.copyOf(name, pipe));
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /** Returns a copy that reads the file of a zip archive that this field names, if it is given. */
  public Input withEntry(Node field) {
    if (field.isNull() && entry != null && !entry.isNull()) {
      return this;
    }
    Input copy = new Input(this, field, rules, layout);
    if (!field.isNull() && copy.archive().isEmpty()) {
      throw field.error(name + " is not a zip archive");
    }
    return copy;
  }

  /** Several files that are read as one table, by their paths. It has no bytes of its own. */
  public static Input ofParts(String name, Map<String, Input> parts) {
    Limits.check(name + ": the number of files", parts.size(), 1, MAX_PARTS);
    return new Input(name, new Bytes(new byte[0]), 0, new TreeMap<>(parts));
  }

  /** A file, or the data files in a folder and in the folders directly under it. */
  public static Input ofFileOrFolder(Path path) {
    if (!Files.isDirectory(path)) {
      return of(path);
    }
    try (Stream<Path> all = Files.walk(path, 2, FileVisitOption.FOLLOW_LINKS)) {
      Map<String, Input> parts = new TreeMap<>();
      all.filter(Files::isRegularFile)
          .map(file -> path.relativize(file).toString().replace(File.separatorChar, '/'))
          .filter(file -> ZipArchive.isData(file) && !file.startsWith("."))
          .limit(MAX_PARTS + 1L)
          .forEach(file -> parts.put(file, of(path.resolve(file))));
      if (parts.isEmpty()) {
        throw new BadInputException(path + ": this is a folder, and it holds no data file");
      }
      return ofParts(path.toString(), parts);
    } catch (IOException failure) {
      throw unreadable(path.toString(), failure);
    } catch (UncheckedIOException failure) {
      throw unreadable(path.toString(), Objects.requireNonNull(failure.getCause()));
    }
  }

  /** The files that it stands for, by their paths; empty if it is one file. */
  public Map<String, Input> parts() {
    return parts;
  }

  /**
   * Returns a copy that is read by these rules.
   *
   * @param layout what has been {@linkplain #decide decided}; readers add to it
   */
  public Input readBy(Rules other, Map<String, String> layout) {
    return new Input(this, entry, other, layout);
  }

  /** True for the data of a run that the first release stored, which must resume unchanged. */
  public boolean isFirstRelease() {
    return rules == Rules.FIRST_RELEASE;
  }

  /** True for the data of a run that was stored with no layout, and must be guessed as it was. */
  public boolean predatesLayouts() {
    return rules != Rules.CURRENT;
  }

  /**
   * One part of the file's layout, such as its separator: as it was decided before, or else as it
   * is guessed now. A stored run keeps these by name, so the names never change.
   */
  public String decide(String part, Supplier<String> guess) {
    String value = decided(part).orElseGet(guess);
    if (layout != null) {
      layout.put(part, value);
    }
    return value;
  }

  public boolean decideWhether(String part, BooleanSupplier guess) {
    return Boolean.parseBoolean(decide(part, () -> Boolean.toString(guess.getAsBoolean())));
  }

  public Optional<String> decided(String part) {
    return Optional.ofNullable(layout == null ? null : layout.get(part));
  }

  /** What a format has parsed of it. It is kept, because a table is read several times. */
  public <T> T parsedOnce(Class<T> type, Supplier<T> parser) {
    Object known = parsed;
    if (!type.isInstance(known)) {
      known = parser.get();
      parsed = known;
    }
    return type.cast(known);
  }

  /** What messages call it. */
  public String name() {
    return name;
  }

  /** Refuses the file. */
  public BadInputException error(String cause) {
    return new BadInputException(name + ": " + cause);
  }

  /** The ending of the unpacked file's name, in lower case and without the dot. */
  public String ending() {
    String inner = archive().map(this::chosenEntry).orElse(name);
    String plain = inner.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  /** Whether it is a zip archive of several files, of which none has been chosen. */
  public boolean needsEntry() {
    return (entry == null || entry.isNull())
        && archive().filter(zip -> zip.dataFiles().size() > 1).isPresent();
  }

  /** Opens the bytes from the start, and reports progress to the listener. */
  public InputStream open(LoadListener listener) throws IOException {
    if (!parts.isEmpty()) {
      throw error("only an audience's table or log may be a folder or several files");
    }
    Optional<ZipArchive> zip = archive();
    if (zip.isEmpty()) {
      return unpack(bytes.stream(), bytes.size(), listener);
    }
    String chosen = chosenEntry(zip.get());
    long size = zip.get().statedSize(chosen);
    requireAtMost(maxUnpacked, size);
    return unpack(zip.get().read(chosen), size, listener);
  }

  private InputStream unpack(InputStream raw, long size, LoadListener listener) throws IOException {
    InputStream counted =
        new CountedStream(raw, position -> listener.progress(name, position, size));
    int bufferBytes = (int) Math.min(Gzip.BUFFER_BYTES, Math.max(0, size) + 2);
    if (isFirstRelease()) {
      InputStream stream = new BufferedInputStream(counted, bufferBytes);
      return Gzip.isNext(stream)
          ? new BufferedInputStream(new GZIPInputStream(stream, Gzip.BUFFER_BYTES))
          : stream;
    }
    long limit = maxUnpackedBytes();
    return new CountedStream(Gzip.unpack(counted, bufferBytes), read -> requireAtMost(limit, read));
  }

  private void requireAtMost(long limit, long unpacked) {
    if (unpacked > limit) {
      String cause = Phrases.format("it may unpack to %,d MiB, and holds more", limit >> 20);
      throw error(cause + "; unpack it first, or save it as CSV").asTooLarge();
    }
  }

  private Optional<ZipArchive> archive() {
    if (!searchedForArchive && !isFirstRelease()) {
      archive = findArchive().orElse(null);
      searchedForArchive = true;
    }
    return Optional.ofNullable(archive);
  }

  private Optional<ZipArchive> findArchive() {
    try (InputStream stream = bytes.stream()) {
      return ZipArchive.startsWithMagic(stream.readNBytes(4))
          ? Optional.of(new ZipArchive(name, bytes)).filter(zip -> !zip.isDocument())
          : Optional.empty();
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  private String chosenEntry(ZipArchive zip) {
    List<String> files = zip.dataFiles();
    if (entry != null && !entry.isNull()) {
      String wanted = entry.text();
      List<String> inFolders = files.stream().filter(file -> file.endsWith("/" + wanted)).toList();
      return !files.contains(wanted) && inFolders.size() == 1
          ? inFolders.get(0)
          : entry.choice("file", files);
    }
    if (files.size() == 1) {
      return files.get(0);
    }
    if (files.isEmpty()) {
      throw error("the archive holds no data file");
    }
    String remedy =
        entry == null
            ? "unpack the one that is meant"
            : "choose one:" + Flags.choices(entry, files);
    throw error("the archive holds " + files.size() + " files; " + remedy);
  }

  /** The first 65,536 bytes, unpacked. */
  private byte[] head() {
    byte[] known = parts.isEmpty() ? head : new byte[0];
    if (known == null) {
      try (InputStream stream = open(LoadListener.SILENT)) {
        known = stream.readNBytes(HEAD_BYTES);
      } catch (IOException failure) {
        throw unreadable(name, failure);
      }
      head = known;
    }
    return known;
  }

  /** The first 65,536 bytes as text, to tell formats apart. It is empty if they are not text. */
  public String headText() {
    byte[] start = head();
    StringWriter text = new StringWriter();
    try (Reader reader = StreamedText.decode(name, new ByteArrayInputStream(start), UTF_8)) {
      reader.transferTo(text);
      return text.toString();
    } catch (IOException | BadInputException notText) {
      // The scenario may state an encoding. If it does not, the reader reports this fault.
      return "";
    }
  }

  /** Whether the unpacked bytes are themselves a zip, as a workbook is. */
  public boolean isZipDocument() {
    return ZipArchive.startsWithMagic(head());
  }

  /** One part of such a document, or null if it has none of this name. */
  public @Nullable InputStream openPart(String part) throws IOException {
    ZipArchive zip = document;
    if (zip == null) {
      zip = new ZipArchive(name, unpacked());
      requireAtMost(Math.min(maxUnpacked, MAX_HELD_BYTES), zip.statedSize());
      document = zip;
    }
    String found = zip.find(part).orElse(null);
    if (found == null) {
      return null;
    }
    long stated = zip.statedSize(found);
    return new CountedStream(
        zip.read(found),
        read -> {
          if (read > stated) {
            throw error("the zip data is damaged: " + part + " is larger than the archive states");
          }
        });
  }

  /**
   * Refuses the file if a reader would hold this much of it at once. Call it before allocating.
   * Other work shares a server's heap, so a posted file gets less.
   *
   * @param what is held, as in "its texts"
   */
  public void requireHeldAtMost(long held, String what, String remedy) {
    boolean posted = maxUnpacked == MAX_POSTED_UNPACKED_BYTES;
    long most = Math.min(MAX_HELD_BYTES, HEAP_BYTES / (posted ? 8 : 2));
    if (held > most) {
      String limit =
          most == MAX_HELD_BYTES ? "" : posted ? ", an eighth of the heap" : ", half of the heap";
      throw error(Phrases.format("%s may take %,d MiB%s; %s", what, most >> 20, limit, remedy))
          .asTooLarge();
    }
  }

  /** Whether the unpacked bytes start as a Parquet file does. */
  public boolean isParquet() {
    return StreamedText.startsAsParquet(head());
  }

  /** The unpacked bytes, to be read in any order. Those of gzip or zip are held in memory. */
  public SeekableByteChannel openSeekable() throws IOException {
    return unpacked().channel();
  }

  private Bytes unpacked() throws IOException {
    Bytes known = seekable;
    if (known == null) {
      try (InputStream raw = bytes.stream()) {
        boolean packed = archive().isPresent() || Gzip.startsWithMagic(raw.readNBytes(4));
        known = packed ? new Bytes(unpackAll()) : bytes;
      }
      seekable = known;
    }
    return known;
  }

  /** Measures first, so that nothing is allocated for a file that is refused. */
  private byte[] unpackAll() throws IOException {
    LongConsumer check = read -> requireHeldAtMost(read, "unpacked, it", "unpack it first");
    long size;
    try (InputStream stream = new CountedStream(open(LoadListener.SILENT), check)) {
      size = stream.transferTo(OutputStream.nullOutputStream());
    }
    byte[] all = new byte[(int) size];
    try (InputStream stream = open(LoadListener.SILENT)) {
      stream.readNBytes(all, 0, all.length);
    }
    return all;
  }

  /** The most that it may unpack to. */
  public long maxUnpackedBytes() {
    return Math.max(maxUnpacked, bytes.size());
  }

  /** Refuses a file whose format does its own packing, if it holds more than it may unpack to. */
  public void requireUnpacksTo(long unpacked) {
    if (unpacked > maxUnpackedBytes()) {
      String cause = "it may unpack to %,d MiB, and holds more; split it, or save it as CSV";
      throw error(Phrases.format(cause, maxUnpackedBytes() >> 20)).asTooLarge();
    }
  }

  /** A failure to read, in a user's words. */
  public static BadInputException unreadable(String place, IOException failure) {
    String cause;
    if (failure instanceof EOFException) {
      cause = "the file is truncated";
    } else if (failure instanceof ZipException) {
      cause = "the gzip or zip data is damaged: " + failure.getMessage();
    } else if (failure instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (failure instanceof AccessDeniedException) {
      cause = "no permission to read it";
    } else if (failure instanceof CharacterCodingException) {
      cause = "some bytes are not text in the file's encoding; save it as UTF-8, or set encoding";
    } else {
      cause = "cannot be read: " + failure.getMessage();
    }
    return new BadInputException(place + ": " + cause, failure);
  }
}
