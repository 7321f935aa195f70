package dev.setlist.model;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.AbstractList;
import java.util.Collection;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The distinct ids of the items that a demand names. Once a {@link Catalog} has found them all, the
 * list holds their indexes in place of the strings. So each id is looked up once, and the garbage
 * collector has no references to follow. Its content never changes. Thread-safe.
 */
final class IdList extends AbstractList<String> implements RandomAccess {
  private static final String[] NO_IDS = {};

  /** Null once the fields below are set. */
  private volatile String @Nullable [] own;

  private String[] catalogIds = NO_IDS;
  private int[] indexes = IntArrays.EMPTY_ARRAY;
  private long catalog;

  IdList(Collection<String> ids) {
    String[] distinct = new ObjectLinkedOpenHashSet<>(ids).toArray(NO_IDS);
    for (String id : distinct) {
      Objects.requireNonNull(id);
    }
    own = distinct;
  }

  /** Takes the indexes in the first catalog that has all the ids, and ignores later catalogs. */
  synchronized void foundIn(long serial, String[] idsByIndex, int[] found) {
    if (own != null) {
      catalog = serial;
      catalogIds = idsByIndex;
      indexes = found;
      own = null;
    }
  }

  /** A new array of the indexes in this catalog, or null if they are not known. */
  int @Nullable [] indexesIn(long serial) {
    return own == null && catalog == serial ? indexes.clone() : null;
  }

  @Override
  public String get(int position) {
    String[] ids = own;
    return ids == null ? catalogIds[indexes[position]] : ids[position];
  }

  @Override
  public Object[] toArray() {
    String[] ids = own;
    Object[] all = new Object[size()];
    for (int i = 0; i < all.length; i++) {
      all[i] = ids == null ? catalogIds[indexes[i]] : ids[i];
    }
    return all;
  }

  @Override
  public int size() {
    String[] ids = own;
    return ids == null ? indexes.length : ids.length;
  }
}
