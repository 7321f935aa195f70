package dev.setlist.scenario.parquet;

/** The file contradicts itself. The reader adds the file's name and the place. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1;

  Damage(String cause) {
    super(cause);
  }

  static void unless(boolean sound, String cause) {
    if (!sound) {
      throw new Damage(cause);
    }
  }
}
