package dev.setlist.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps jobs in the heap, compressed. */
final class MemoryJobArchive implements JobArchive {
  private record Packed(Heading heading, byte[] body) {}

  /** Each inner map is by id, oldest first. */
  private final Map<String, Map<String, Packed>> byKind = new HashMap<>();

  private Map<String, Packed> jobs(String kind) {
    return byKind.computeIfAbsent(kind, key -> new LinkedHashMap<>());
  }

  @Override
  public synchronized void add(String kind, Job job) {
    Map<String, Packed> jobs = jobs(kind);
    jobs.put(job.heading().id(), new Packed(job.heading(), Codec.pack(job)));
    if (jobs.size() > KEPT) {
      jobs.remove(jobs.keySet().iterator().next());
    }
  }

  @Override
  public synchronized void update(String kind, Job job) {
    jobs(kind).replace(job.heading().id(), new Packed(job.heading(), Codec.pack(job)));
  }

  @Override
  public synchronized List<Heading> list(String kind) {
    List<Heading> headings =
        new ArrayList<>(jobs(kind).values().stream().map(Packed::heading).toList());
    Collections.reverse(headings);
    return headings;
  }

  @Override
  public synchronized Optional<Job> find(String kind, String id) {
    return Optional.ofNullable(jobs(kind).get(id)).map(job -> Codec.read(job.body(), Job.class));
  }

  @Override
  public synchronized void delete(String kind, String id) {
    jobs(kind).remove(id);
  }
}
