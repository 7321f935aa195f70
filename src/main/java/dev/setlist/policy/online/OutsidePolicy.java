package dev.setlist.policy.online;

import dev.setlist.model.BadInputException;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.PolicyType;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Gives a name to a program that makes a run's picks through the server. It picks nothing itself,
 * and is in no registry, because only a run on a server can use it.
 */
public final class OutsidePolicy extends AbstractExtension implements OnlinePolicyType {
  public static final Pattern NAME = Pattern.compile("outside(-[A-Za-z0-9._-]{1,52})?");

  private OutsidePolicy(String name) {
    super(name, "a program that makes each pick with POST RUN/next");
  }

  public static Optional<PolicyType> named(String name) {
    return isOne(name) ? Optional.of(new OutsidePolicy(name)) : Optional.empty();
  }

  public static boolean isOne(String name) {
    return NAME.matcher(name).matches();
  }

  /** The refusal for any use but as the own policy of a run with a manual clock. */
  public static BadInputException misplaced(String name) {
    return new BadInputException(
        name
            + " stands for a program that makes each pick, so it can only be the policy of a run on"
            + " a server, with \"clock\": \"manual\"");
  }

  @Override
  public OnlinePolicy create(PolicyView run) {
    return view -> OnlinePolicy.NONE;
  }
}
