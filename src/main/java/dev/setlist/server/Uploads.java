package dev.setlist.server;

import akka.http.javadsl.model.HttpRequest;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The files that clients have uploaded, held in memory. When there is no room for a new one, those
 * that were used longest ago are dropped. Thread-safe.
 */
final class Uploads {
  static final int MAX_FILES = 100;

  private static final Pattern FILE_NAME = Pattern.compile("[^/\\\\\\p{Cntrl}]{1,255}");

  record Upload(String id, String name, byte[] bytes) {}

  private final long maxBytes;
  private final Map<String, Upload> byId = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);

  Uploads(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  static String requireFileName(String name) {
    if (!FILE_NAME.matcher(name).matches()) {
      throw new BadInputException(
          "name: must be a file's name without its folder, not " + Spelling.quote(name));
    }
    return name;
  }

  synchronized Upload add(String name, byte[] bytes) {
    Upload upload = new Upload(UUID.randomUUID().toString(), name, bytes);
    byId.put(upload.id(), upload);
    long held = byId.values().stream().mapToLong(each -> each.bytes().length).sum();
    Iterator<Upload> oldestFirst = byId.values().iterator();
    while (held > maxBytes || byId.size() > MAX_FILES) {
      held -= oldestFirst.next().bytes().length;
      oldestFirst.remove();
    }
    return upload;
  }

  synchronized List<Upload> all() {
    return List.copyOf(byId.values());
  }

  synchronized void remove(String id) {
    byId.remove(id);
  }

  synchronized Upload get(String id) {
    Upload upload = byId.get(id);
    if (upload == null) {
      throw new Refusal(
          Refusal.Kind.FORGOTTEN,
          "the server does not hold the upload " + Spelling.quote(id) + "; upload the file again");
    }
    return upload;
  }

  /**
   * The contents of the uploads that the request's {@code upload} parameters name, by file name.
   * {@code ID:NAME} gives an upload another name, which may have folders.
   */
  Map<String, byte[]> attachedTo(HttpRequest request) {
    Map<String, byte[]> files = new TreeMap<>();
    for (String given : Set.copyOf(request.getUri().query().getAll("upload"))) {
      String[] parts = given.split(":", 2);
      Upload upload = get(parts[0]);
      String name = parts.length > 1 ? parts[1] : upload.name();
      if (files.put(name, upload.bytes()) != null) {
        throw new BadInputException("upload: two files are named " + Spelling.quote(name));
      }
    }
    return files;
  }
}
