package dev.setlist.spi;

import dev.setlist.model.Embedding;

/** What a utility is read with. A million demands name the same few ids and vectors. */
public interface ReadContext {
  /** Returns an equal string that other demands may share. */
  String sharedId(String id);

  /** Reads a vector, and refuses it unless it is as long as the scenario's other vectors. */
  Embedding vector(Node node);

  /** The demand's budget, or its number of slots. It refuses a demand that has neither. */
  int budget();
}
