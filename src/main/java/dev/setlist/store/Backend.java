package dev.setlist.store;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** One kind of database. */
interface Backend extends AutoCloseable {
  /** The store's name in messages. It contains no password. */
  String name();

  DataSource source();

  String schema();

  /** Sets up a fresh connection, and makes sure that no other server has the store. */
  void prepare(Connection connection) throws SQLException;

  /** Finishes what an earlier connection left half done. The store's format is current by now. */
  default void recover(Connection connection) throws SQLException {}

  /** Runs before each commit that may have written, and throws to prevent it. */
  default void beforeCommit(Connection connection) throws SQLException {}

  /** The SQL suffix that locks a query's rows until the transaction ends. */
  default String rowLockClause() {
    return "";
  }

  /** Ends transactions that frozen servers have left open. */
  default void breakLocks(Connection connection) throws SQLException {}

  @Override
  default void close() {}
}
