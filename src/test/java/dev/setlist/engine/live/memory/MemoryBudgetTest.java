package dev.setlist.engine.live.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.live.memory.MemoryBudget.Purpose;
import dev.setlist.engine.live.protocol.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final long CAPACITY = 100_000;

  @Test
  void runsThatGrowLeaveRoomForASmallOne() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      MemoryBudget budget = new MemoryBudget(CAPACITY, CAPACITY, () -> {});
      List<MemoryBudget.Account> accounts =
          Stream.generate(() -> budget.open("large")).limit(1 + random.nextInt(16)).toList();
      long[] held = new long[accounts.size()];
      for (int round = 0; round < 2000; round++) {
        int run = random.nextInt(held.length);
        long wanted = held[run] + random.nextInt(1000);
        held[run] = accounts.get(run).tryReserve(wanted, Purpose.GROW) ? wanted : held[run];
        assertThat(LongStream.of(held).sum())
            .as("seed %d", seed)
            .isLessThanOrEqualTo(CAPACITY - budget.free());
      }
      assertThat(budget.open("small").tryReserve(CAPACITY / 200, Purpose.ADMIT))
          .as("seed %d", seed)
          .isTrue();
    }
  }

  @Test
  void aRefusalNamesTheRunAndSaysWhetherWaitingHelps() {
    MemoryBudget budget = new MemoryBudget(CAPACITY, 70_000, () -> {});
    MemoryBudget.Account first = budget.open("first");
    MemoryBudget.Account second = budget.open("second");
    first.require(60_000, Purpose.GROW);
    assertThatThrownBy(() -> second.require(60_000, Purpose.GROW))
        .hasMessageStartingWith("second needs")
        .extracting("kind")
        .isEqualTo(Refusal.Kind.FULL);
    assertThatThrownBy(() -> second.require(70_001, Purpose.GROW))
        .extracting("kind")
        .isEqualTo(Refusal.Kind.TOO_LARGE);
    first.close();
    first.require(50_000, Purpose.GROW);
    assertThat(budget.free()).isEqualTo(CAPACITY);
  }

  @Test
  void spareRunsMakeWayBeforeAnyRefusal() {
    List<MemoryBudget.Account> finished = new ArrayList<>();
    MemoryBudget budget =
        new MemoryBudget(CAPACITY, CAPACITY, () -> finished.forEach(MemoryBudget.Account::close));
    finished.add(budget.open("finished"));
    finished.get(0).require(90_000, Purpose.LOAD);
    assertThat(budget.open("new").tryReserve(60_000, Purpose.ADMIT)).isTrue();
  }
}
