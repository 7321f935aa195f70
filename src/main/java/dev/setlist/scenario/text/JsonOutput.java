package dev.setlist.scenario.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.json.JsonWriteFeature;

/** The settings of all JSON that other programs read. */
public final class JsonOutput {
  private JsonOutput() {}

  /** Writes a character above U+FFFF as UTF-8, since Liquidsoap 2.1 misreads surrogate escapes. */
  public static JsonFactory newFactory() {
    return JsonFactory.builder()
        .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
        .build();
  }
}
