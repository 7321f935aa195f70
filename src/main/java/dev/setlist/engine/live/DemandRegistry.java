package dev.setlist.engine.live;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Outcome;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The demands that a run has accepted: those that have not left, and the latest of all, in order.
 * It judges newcomers, and recognises retries.
 */
final class DemandRegistry implements RunObserver {
  /** Posted demands are refused at this share of the run's memory, well before it would fail. */
  private static final double ROOM_FOR_POSTED = 0.9;

  private static final class Member {
    final Demand accepted;
    final int wants;
    Demand current;
    boolean stays;
    boolean forgotten;

    Member(Demand accepted, int wants) {
      this.wants = wants;
      this.accepted = accepted;
      this.current = accepted;
    }

    SavedMember save() {
      return new SavedMember(
          accepted, stays, current.equals(accepted) ? -1 : current.leaves().orElseThrow());
    }
  }

  private final Scenario scenario;
  private final LiveLimits limits;
  private final long mostKept;
  private final int racers;
  private final Map<String, Member> staying = new HashMap<>();
  private final Map<String, Member> latest = new LinkedHashMap<>();
  private long accepted;
  private long wantsOfStaying;
  private int vectorLength;

  DemandRegistry(Scenario scenario, LiveLimits limits, boolean bounded, int racers) {
    this.racers = racers;
    this.scenario = scenario;
    this.limits = limits;
    this.mostKept = bounded ? limits.demandsKept() : Long.MAX_VALUE;
  }

  long accepted() {
    return accepted;
  }

  long bytes() {
    return (long) Math.max(latest.size(), staying.size()) * LiveLimits.BYTES_PER_RECORD
        + wantsOfStaying * LiveLimits.BYTES_PER_WANT;
  }

  boolean isFull() {
    return staying.size() >= limits.demands() || bytes() > limits.bytes();
  }

  boolean knows(String id) {
    return find(id) != null;
  }

  /**
   * Judges a batch up to its first refusal, and changes nothing.
   *
   * @param closed why no new demand is taken, if none is
   * @param fresh receives the new ones, each with its arrival
   */
  Admission judge(
      List<LiveRun.Posted> batch, long step, @Nullable String closed, List<Demand> fresh) {
    Map<String, Demand> earlier = new HashMap<>();
    Set<String> newItems = new HashSet<>();
    int repeated = 0;
    int length = vectorLength;
    long bytesPerDemand = LiveLimits.BYTES_PER_RECORD + (long) racers * LiveLimits.BYTES_PER_ACTOR;
    double room =
        ROOM_FOR_POSTED * (double) limits.bytes()
            - (double) (bytes() + (long) staying.size() * racers * LiveLimits.BYTES_PER_ACTOR);
    for (LiveRun.Posted posted : batch) {
      String id = posted.demand().id();
      try {
        Member member = find(id);
        Demand known = member == null ? earlier.get(id) : member.accepted;
        if (known == null) {
          Demand demand = vet(posted, step, closed);
          length = vectorLength(demand, length);
          room -= (double) (bytesPerDemand + (long) wants(demand) * LiveLimits.BYTES_PER_WANT);
          requireRoom(demand, fresh.size(), room, newItems);
          earlier.put(id, demand);
          fresh.add(demand);
        } else if (isRetry(posted, known)) {
          repeated++;
        } else {
          throw conflict(id, "its id is in use, by a demand with other content");
        }
      } catch (Refusal refusal) {
        return new Admission(fresh.size(), repeated, refusal);
      } catch (BadInputException fault) {
        return new Admission(fresh.size(), repeated, fault.at("demand " + Spelling.quote(id)));
      }
    }
    return new Admission(fresh.size(), repeated, null);
  }

  private Demand vet(LiveRun.Posted posted, long step, @Nullable String closed) {
    Demand demand = posted.demand();
    if (closed != null) {
      throw new Refusal(Refusal.Kind.CONFLICT, closed);
    }
    scenario.check(demand);
    if (!posted.timed()) {
      return demand.arrivingAt(step);
    }
    if (demand.arrival() < step) {
      throw conflict(
          demand.id(),
          "its arrival, step " + demand.arrival() + ", has passed; the next step is " + step);
    }
    Limits.check("arrival", demand.arrival(), step, step + Limits.STEPS);
    return demand;
  }

  private void requireRoom(Demand demand, int ahead, double bytesLeft, Set<String> newItems) {
    if (!scenario.listsItems()) {
      for (String id : demand.utility().namedItems().orElse(List.of())) {
        if (scenario.catalog().indexOf(id) < 0) {
          newItems.add(id);
        }
      }
    }
    if (staying.size() + ahead >= limits.demands()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "a run holds " + limits.demands() + " demands at once; wait until some have left");
    }
    if (bytesLeft < 0) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the run has no memory for more demands; wait until some have left, or give the server"
              + " more with JAVA_OPTS=-Xmx");
    }
    if (!newItems.isEmpty() && scenario.catalog().size() + newItems.size() > limits.demands()) {
      throw new BadInputException("a run's catalog may grow to " + limits.demands() + " items")
          .asTooLarge();
    }
  }

  /** The length of vectors once this demand is in, given what it was, or 0 if there were none. */
  private static int vectorLength(Demand demand, int before) {
    if (!(demand.utility() instanceof Diverse diverse)) {
      return before;
    }
    diverse.query().requireLength(before == 0 ? diverse.query().length() : before);
    return diverse.query().length();
  }

  private static boolean isRetry(LiveRun.Posted posted, Demand known) {
    Demand demand = posted.demand();
    return (!posted.timed() || demand.arrival() == known.arrival())
        && demand.budget() == known.budget()
        && demand.weight() == known.weight()
        && demand.leaves().equals(known.leaves())
        && demand.utility().equals(known.utility());
  }

  void add(Demand demand) {
    if (!scenario.listsItems()) {
      demand
          .utility()
          .namedItems()
          .orElse(List.of())
          .forEach(id -> scenario.catalog().add(Item.of(id)));
    }
    vectorLength = vectorLength(demand, vectorLength);
    Member member = new Member(demand, wants(demand));
    member.stays = true;
    staying.put(demand.id(), member);
    wantsOfStaying += member.wants;
    latest.put(demand.id(), member);
    if (++accepted > mostKept) {
      Iterator<Member> oldest = latest.values().iterator();
      oldest.next().forgotten = true;
      oldest.remove();
    }
  }

  /** Notes that the demand leaves at this step, and returns it so; null if it has left before. */
  @Nullable Demand leave(String id, long step) {
    if (!knows(id)) {
      throw new Refusal(Refusal.Kind.MISSING, "the run knows no demand " + Spelling.quote(id));
    }
    Member member = seeOff(id);
    if (member == null) {
      return null;
    }
    member.current = member.current.leavingAt(step);
    return member.current;
  }

  @Override
  public void left(Outcome outcome) {
    seeOff(outcome.demand().id());
  }

  private @Nullable Member seeOff(String id) {
    Member member = staying.remove(id);
    if (member != null) {
      member.stays = false;
      wantsOfStaying -= member.wants;
    }
    return member;
  }

  /** How many items it may offer a gain for, as far as can be told without asking it. */
  private int wants(Demand demand) {
    Utility utility = demand.utility();
    return utility instanceof Coverage coverage
        ? coverage.targets().size()
        : utility.namedItems().map(List::size).orElse(scenario.catalog().size());
  }

  /** All that were accepted, in order, unless some have been forgotten. */
  Optional<List<Demand>> everyone() {
    return accepted > mostKept
        ? Optional.empty()
        : Optional.of(latest.values().stream().map(member -> member.current).toList());
  }

  private @Nullable Member find(String id) {
    Member member = latest.get(id);
    return member == null ? staying.get(id) : member;
  }

  private static Refusal conflict(String id, String cause) {
    return new Refusal(Refusal.Kind.CONFLICT, "demand " + Spelling.quote(id) + ": " + cause);
  }

  /**
   * @param members the ones that stay and are no longer among the latest come first
   */
  record Saved(long accepted, int vectorLength, int latest, List<SavedMember> members) {}

  /**
   * @param dismissed the step at which it was told to leave, or -1
   */
  record SavedMember(Demand demand, boolean stays, long dismissed) {}

  long records() {
    return Math.max(latest.size(), staying.size());
  }

  Saved save() {
    List<SavedMember> members = new ArrayList<>(latest.size());
    staying.values().stream()
        .filter(member -> member.forgotten)
        .forEach(member -> members.add(member.save()));
    latest.values().forEach(member -> members.add(member.save()));
    return new Saved(accepted, vectorLength, latest.size(), members);
  }

  void restore(Saved saved) {
    accepted = saved.accepted();
    vectorLength = saved.vectorLength();
    int older = saved.members().size() - saved.latest();
    for (SavedMember each : saved.members()) {
      Member member = new Member(each.demand(), wants(each.demand()));
      member.current =
          each.dismissed() < 0 ? member.current : member.current.leavingAt(each.dismissed());
      member.stays = each.stays();
      member.forgotten = older-- > 0;
      if (member.stays) {
        staying.put(each.demand().id(), member);
        wantsOfStaying += member.wants;
      }
      if (!member.forgotten) {
        latest.put(each.demand().id(), member);
      }
    }
  }
}
