package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.setlist.model.BadInputException;
import java.util.Map;
import org.postgresql.ds.PGSimpleDataSource;

/** Lets the fuzzer call this package's readers. Nothing is opened. */
public final class StoreReaders {
  private static final String PASSWORD = "swordfish";

  private StoreReaders() {}

  /** Adds a password to the URL, which neither a refusal nor the store's name may show. */
  public static void readUrl(String start) {
    String url = start + "&password=" + PASSWORD;
    assertThat(Store.isFolder(url)).as("a URL is taken for a folder").isFalse();
    try {
      PostgresUrl.apply(url, Map.of(), new PGSimpleDataSource());
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageNotContaining(PASSWORD).hasNoCause();
      throw refusal;
    }
    assertThat(PostgresUrl.withoutQuery(url)).doesNotContain(PASSWORD);
  }

  /** A run could never resume if it accepted a demand or an item that it cannot read back. */
  public static void requireStorable(Object arrival) {
    byte[] stored = Codec.write(arrival);
    assertThatCode(
            () -> assertThat(Codec.write(Codec.read(stored, arrival.getClass()))).isEqualTo(stored))
        .doesNotThrowAnyException();
  }
}
