package dev.setlist.policy.online;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.PolicyType;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives a name to a program that makes a run's picks through the server. It picks nothing itself,
 * unless the scenario holds those picks, as the run's export does. It is in no registry.
 */
public final class OutsidePolicy extends AbstractExtension implements OnlinePolicyType {
  public static final Pattern NAME = Pattern.compile("outside(-[A-Za-z0-9._-]{1,52})?");

  /** The name of the scenario's list that holds the item that starts at each step. */
  public static final String LIST = "outside";

  private OutsidePolicy(String name) {
    super(name, "a program that makes each pick with POST RUN/next");
  }

  public static Optional<PolicyType> named(String name) {
    return isOne(name) ? Optional.of(new OutsidePolicy(name)) : Optional.empty();
  }

  public static boolean isOne(String name) {
    return NAME.matcher(name).matches();
  }

  /** Whether the scenario cannot run without a program that makes its picks. */
  public static boolean needsProgram(Scenario scenario) {
    return isOne(scenario.policy()) && !scenario.lists().containsKey(LIST);
  }

  /** A copy that repeats a sequence, whoever chose it. */
  public static Scenario repeating(Scenario scenario, List<@Nullable Item> sequence) {
    return scenario
        .withPolicy(isOne(scenario.policy()) ? scenario.policy() : LIST)
        .withList(
            LIST,
            sequence.stream()
                .<@Nullable String>map(item -> item == null ? null : item.id())
                .toList());
  }

  /** The refusal for any use but as the own policy of a run with a manual clock. */
  public static String misplaced(String name) {
    return name
        + " stands for a program that makes each pick, so it can only be the policy of a run on"
        + " a server, with \"clock\": \"manual\"";
  }

  @Override
  public OnlinePolicy create(PolicyView run) {
    List<@Nullable String> ids = run.list(LIST);
    return new OnlinePolicy() {
      @Override
      public int pick(PolicyView view) {
        String id = view.step() < ids.size() ? ids.get((int) view.step()) : null;
        int item = id == null ? NONE : view.indexOf(id);
        return view.allows(item) ? item : NONE;
      }

      @Override
      public boolean playsList() {
        return true;
      }

      /** The picks are the program's, shortfall and all. */
      @Override
      public boolean meetsMinimums(PolicyView view) {
        return view.step() < ids.size();
      }
    };
  }
}
