package dev.setlist.store;

import dev.setlist.engine.live.protocol.RequestKey;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The table {@code start_keys}. It holds digests of keys, since a key may be any text. */
record StoredStartKeys(Database database) implements StartKeys {
  /** Returns false if the key is taken. An SQL error would fail the other writes of the commit. */
  static boolean insert(Connection connection, RequestKey key, String run) throws SQLException {
    String sql = "INSERT INTO start_keys (key_digest, request_digest, run) VALUES (?, ?, ?)";
    return Sql.update(
        connection, sql + " ON CONFLICT DO NOTHING", key.keyDigest(), key.digest(), run);
  }

  @Override
  public CompletableFuture<Optional<Start>> find(RequestKey key) {
    return database.read(connection -> find(connection, key));
  }

  private static Optional<Start> find(Connection connection, RequestKey key) throws SQLException {
    String sql = "SELECT request_digest, run, reply FROM start_keys WHERE key_digest IN (?, ?)";
    Sql.RowReader<Start> start =
        row -> new Start(row.getString(1), row.getString(2), row.getBytes(3));
    return Sql.first(Sql.query(connection, sql, start, key.keyDigest(), key.bareKeyDigest()));
  }

  @Override
  public CompletableFuture<byte[]> keepReply(RequestKey key, String run, byte[] reply) {
    String sql = "UPDATE start_keys SET reply = ? WHERE run = ? AND reply IS NULL";
    return database.write(
        connection -> {
          Sql.update(connection, sql, reply, run);
          return find(connection, key).map(Start::reply).orElse(reply);
        });
  }
}
