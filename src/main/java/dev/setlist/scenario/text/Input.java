package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read more than once, unpacked if they are gzip or a file in a zip archive. */
public final class Input {
  private static final long MIN_UNPACKED_LIMIT = 256L << 20;
  private static final int MAX_PACKING_RATIO = 100;
  private static final long MAX_POSTED_UNPACKED_BYTES = 128L << 20;
  private static final long MAX_HELD_BYTES = 1L << 30;
  private static final int HEAD_BYTES = 1 << 16;

  private final String name;
  private final Bytes bytes;
  private final long maxUnpacked;
  private final @Nullable Node entry;
  private final boolean firstRelease;

  // These are computed on first use. Two threads may both compute one; they get the same value.
  private volatile @Nullable ZipArchive archive;
  private volatile boolean searchedForArchive;
  private volatile byte @Nullable [] head;
  private volatile byte @Nullable [] workbook;
  private volatile @Nullable Bytes seekable;

  private Input(
      String name, Bytes bytes, long maxUnpacked, @Nullable Node entry, boolean firstRelease) {
    this.name = name;
    this.bytes = bytes;
    this.maxUnpacked = maxUnpacked;
    this.entry = entry;
    this.firstRelease = firstRelease;
  }

  private static Input of(String name, Bytes bytes) {
    return new Input(
        name, bytes, Math.max(MIN_UNPACKED_LIMIT, MAX_PACKING_RATIO * bytes.size()), null, false);
  }

  public static Input of(String name, byte[] bytes) {
    return of(name, new Bytes(bytes));
  }

  /** Bytes that were sent to a server. They may unpack to less than a local file may. */
  public static Input posted(String name, byte[] bytes) {
    return new Input(name, new Bytes(bytes), MAX_POSTED_UNPACKED_BYTES, null, false);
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
    Input copy = new Input(name, bytes, maxUnpacked, field, firstRelease);
    if (!field.isNull() && copy.archive().isEmpty()) {
      throw field.error(name + " is not a zip archive");
    }
    return copy;
  }

  /** Returns a copy that readers must read by the rules of the first release. */
  public Input asFirstRelease() {
    return new Input(name, bytes, maxUnpacked, entry, true);
  }

  /** True for the data of a run that the first release stored, which must resume unchanged. */
  public boolean isFirstRelease() {
    return firstRelease;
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
    if (firstRelease) {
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
    if (!searchedForArchive && !firstRelease) {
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
    byte[] known = head;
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

  /** The bytes of such a document, once its parts are known to unpack within the limit. */
  public InputStream openZipDocument() throws IOException {
    byte[] known = workbook;
    if (known == null) {
      long limit = Math.min(maxUnpacked, MAX_HELD_BYTES);
      known = unpackAll();
      new ZipArchive(name, new Bytes(known)).measure(total -> requireAtMost(limit, total));
      workbook = known;
    }
    return new ByteArrayInputStream(known);
  }

  private byte[] unpackAll() throws IOException {
    long limit = Math.min(maxUnpacked, MAX_HELD_BYTES);
    try (InputStream stream =
        new CountedStream(open(LoadListener.SILENT), read -> requireAtMost(limit, read))) {
      return stream.readAllBytes();
    }
  }

  /** Whether the unpacked bytes start as a Parquet file does. */
  public boolean isParquet() {
    return StreamedText.startsAsParquet(head());
  }

  /** The unpacked bytes, to be read in any order. Those of gzip or zip are held in memory. */
  public SeekableByteChannel openSeekable() throws IOException {
    Bytes known = seekable;
    if (known == null) {
      try (InputStream raw = bytes.stream()) {
        boolean packed = archive().isPresent() || Gzip.startsWithMagic(raw.readNBytes(4));
        known = packed ? new Bytes(unpackAll()) : bytes;
      }
      seekable = known;
    }
    return known.channel();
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
