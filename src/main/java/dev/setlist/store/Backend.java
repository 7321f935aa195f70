package dev.setlist.store;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** One kind of database. */
interface Backend extends AutoCloseable {
  /** What messages call it. It holds no password. */
  String name();

  DataSource source();

  String schema();

  /** Sets up a fresh connection, and makes sure that no other server has the store. */
  void prepare(Connection connection) throws SQLException;

  /** What ends a query whose rows must not change until the transaction does. */
  String rowLockClause();

  /** Ends transactions that frozen servers have left open. */
  default void breakLocks(Connection connection) throws SQLException {}

  @Override
  default void close() {}
}
