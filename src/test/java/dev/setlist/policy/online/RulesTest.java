package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Constraint;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RulesTest {
  private static final int A = 0;
  private static final int B = 1;
  private static final int LONG = 2;
  private static final int LATE = 3;

  private static Rules rules(boolean repeats, AnyConstraint... constraints) {
    Map<String, String> jazz = Map.of("genre", "jazz");
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).repeats(repeats);
    builder.items(
        List.of(
            Item.of("a").withGroups(jazz),
            Item.of("b").withGroups(jazz),
            Item.of("long").withDuration(2),
            Item.of("late").availableFrom(99)));
    List.of(constraints).forEach(builder::constraint);
    Rules rules = new Rules(builder.build());
    IntStream.of(A, B, LONG).forEach(rules::itemAdded);
    return rules;
  }

  @Test
  void anObjectionNamesItsCause() {
    Rules rules = rules(false, new Pin("b", 3, 0), new NoSilence());
    assertThat(rules.objection(A)).isEmpty();
    assertThat(rules.objection(B)).contains("b is pinned to step 3 (pin)");
    assertThat(rules.objection(LATE)).contains("the item is not available");
    assertThat(rules.objection(77)).contains("the item is not available");
    assertThat(rules.objection(Rule.NONE).orElseThrow()).contains("no-silence");
    rules.advance(LONG);
    assertThat(rules.objection(A)).contains("an earlier item still fills the step");
    assertThat(rules.objection(Rule.NONE)).isEmpty();
    rules.advance(Rule.NONE);
    assertThat(rules.objection(LONG)).contains("No item is played twice (repeats: false)");
    rules.advance(A);
    assertThat(rules.objection(Rule.NONE)).contains("b is pinned to step 3 (pin). Its item is due");
    assertThat(rules.objection(B)).isEmpty();
    rules.advance(B);
    assertThat(rules.objection(Rule.NONE)).isEmpty();
  }

  @Test
  void aReasonGivesTheStepAtWhichWaitingEnds() {
    Random random = new Random(1);
    for (int round = 0; round < 600; round++) {
      AnyConstraint constraint =
          switch (round % 3) {
            case 0 -> new Constraint.Cooldown(random.nextInt(6));
            case 1 ->
                new Constraint.Quota("genre", random.nextInt(3), Map.of(), 1 + random.nextInt(6));
            default ->
                new Hours(
                    "genre", "jazz", random.nextInt(8), random.nextInt(8), 1 + random.nextInt(6));
          };
      Rules rules = rules(true, constraint);
      for (int item : random.ints(random.nextInt(12), A, B + 1).toArray()) {
        rules.advance(rules.test(item) ? item : Rule.NONE);
      }
      if (!rules.test(A)) {
        String reason = rules.barringRule(A).reason();
        while (!rules.test(A) && rules.step() < 30) {
          rules.advance(Rule.NONE);
        }
        assertThat(reason)
            .as("%s", constraint)
            .endsWith(rules.test(A) ? "until step " + rules.step() : "never allows this item");
      }
    }
  }
}
