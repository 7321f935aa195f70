package dev.setlist.policy.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.Random;
import java.util.stream.StreamSupport;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Tests the deep search directly, since an upper bound lets most runs skip it. */
class NeighbourhoodTest {
  @Property(seed = "1", tries = 300)
  void aSearchAsDeepAsTheRankingIsLongEndsAtTheOptimum(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = Instances.streaming(random, 5, 3, false, random.nextInt(3)).build();
    RankingProblem problem = RankingProblem.of(scenario);
    Assignment assignment = new Assignment(problem);
    RankingEvaluator evaluator = new RankingEvaluator(problem.demandIndex());
    List<IndexedItem> pool =
        StreamSupport.stream(scenario.items().spliterator(), false)
            .map(problem.demandIndex()::index)
            .toList();
    List<Candidate> candidates =
        Candidate.queue(pool, indexed -> assignment.slotGains().gainFrom(indexed, 0)).stream()
            .sorted()
            .toList();

    double utility = 0;
    while (new Neighbourhood(candidates, assignment, utility, () -> false).exchange(3)) {
      assertThat(evaluator.utility(assignment.ranking())).isGreaterThan(utility);
      utility = evaluator.utility(assignment.ranking());
    }

    assertThat(utility).isCloseTo(Definitions.optimum(scenario), withinPercentage(1e-6));
  }

  @Property(seed = "2", tries = 50)
  void aStoppedSearchReturnsTheGreedyRanking(@ForAll long seed) {
    Scenario scenario = Instances.streaming(new Random(seed), 20, 6, false, 1).build();
    RankingProblem problem = RankingProblem.of(scenario, () -> true);
    List<IndexedItem> pool =
        StreamSupport.stream(scenario.items().spliterator(), false)
            .map(problem.demandIndex()::index)
            .toList();
    Assignment searched = new Assignment(problem);
    Assignment greedy = new Assignment(problem);

    new LocalSearch(problem, 2).solve(pool, searched);
    new EdgeGreedy().solve(pool, greedy);

    assertThat(searched.ranking()).isEqualTo(greedy.ranking());
  }
}
