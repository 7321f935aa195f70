package dev.setlist.policy.online;

import java.util.function.BooleanSupplier;

/** Internal: a built-in policy whose first pick may take seconds. */
public interface SearchingPolicyType extends OnlinePolicyType {
  /** A copy whose search throws a {@code CancellationException} once this returns true. */
  OnlinePolicyType cancelledBy(BooleanSupplier cancelled);
}
