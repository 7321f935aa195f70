package dev.setlist.scenario.text;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The files in a zip archive. */
final class ZipArchive {
  private static final Pattern NOT_DATA =
      Pattern.compile(
          "(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|Thumbs\\.db|(readme|licen[sc]e|notice|copying)[^/]*)");
  private static final int MAX_FILES = 10_000;

  /** The library holds the whole list before its files can be counted. */
  private static final int MAX_LIST_BYTES = 4 << 20;

  private final String name;
  private final Bytes bytes;
  private final Map<String, Long> sizes = new LinkedHashMap<>();

  ZipArchive(String name, Bytes bytes) throws IOException {
    this.name = name;
    this.bytes = bytes;
    try (ZipFile zip = open()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (!zip.canReadEntryData(entry)) {
          throw new BadInputException(
              name + ": the archive is encrypted, or packed by an unusual method; unpack it first");
        }
        if (!entry.isDirectory() && sizes.put(entry.getName(), entry.getSize()) != null) {
          throw new BadInputException(
              name + ": the archive holds " + Spelling.quote(entry.getName()) + " twice");
        }
      }
    }
    Limits.check(name + ": the number of files in an archive", sizes.size(), 0, MAX_FILES);
  }

  static boolean startsWithMagic(byte[] head) {
    return head.length > 3
        && head[0] == 'P'
        && head[1] == 'K'
        && (head[2] == 3 || head[2] == 5)
        && head[3] == head[2] + 1;
  }

  /**
   * Whether a stream that supports mark starts as a zip does. It waits for no more than it must.
   */
  static boolean isNext(InputStream stream) throws IOException {
    stream.mark(4);
    boolean packed =
        stream.read() == 'P' && stream.read() == 'K' && stream.read() == 3 && stream.read() == 4;
    stream.reset();
    return packed;
  }

  /** Whether it is an office document, such as a workbook, and not an archive of files. */
  boolean isDocument() {
    return sizes.containsKey("[Content_Types].xml") || sizes.containsKey("mimetype");
  }

  /** The names of its files, without read-me files and those that operating systems add. */
  List<String> dataFiles() {
    return sizes.keySet().stream().filter(ZipArchive::isData).toList();
  }

  static boolean isData(String path) {
    return !NOT_DATA.matcher(path).matches();
  }

  /** The file of this name, in any case and with either kind of slash. */
  Optional<String> find(String wanted) {
    return sizes.keySet().stream()
        .filter(file -> file.replace('\\', '/').equalsIgnoreCase(wanted))
        .findFirst();
  }

  /** The size that the archive states, which may be false. */
  long statedSize(String entry) {
    return sizes.getOrDefault(entry, 0L);
  }

  long statedSize() {
    return (long) sizes.values().stream().mapToDouble(Long::doubleValue).sum();
  }

  InputStream read(String entry) throws IOException {
    ZipFile zip = open();
    try {
      return checked(zip, entry);
    } catch (IOException failure) {
      zip.close();
      throw failure;
    }
  }

  /** The library does not verify checksums. */
  private static InputStream checked(ZipFile zip, String name) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(name);
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("the checksum of " + name + " is wrong");
        }
        return count;
      }

      @Override
      public void close() throws IOException {
        super.close();
        zip.close();
      }
    };
  }

  private ZipFile open() throws IOException {
    CountedChannel channel = new CountedChannel(bytes.channel(), MAX_LIST_BYTES);
    try {
      ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get();
      channel.lift();
      return zip;
    } catch (IOException broken) {
      channel.close();
      if (channel.isSpent()) {
        throw new BadInputException(name + ": an archive's list of files may have 4 MiB", broken)
            .asTooLarge();
      }
      throw (IOException)
          new ZipException("it has no list of files; is it truncated?").initCause(broken);
    }
  }
}
