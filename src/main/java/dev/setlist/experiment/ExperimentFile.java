package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An experiment as it was written, or a scenario that stands for one. Immutable. */
public final class ExperimentFile {
  private static final List<String> BUNDLED =
      List.of(
          "budgets",
          "paper-music",
          "paper-million-song",
          "paper-github",
          "paper-intents",
          "paper-sogou",
          "paper-synonyms",
          "paper-time-items",
          "paper-time-demands");
  private static final List<String> FIELDS =
      List.of(
          "version",
          "name",
          "description",
          "scenario",
          "set",
          "policies",
          "vary",
          "seed",
          "seeds",
          "bound",
          "timed",
          "jobs");
  private static final Map<Model, List<String>> USUAL_POLICIES =
      Map.of(
          Model.FUNCTION_ARRIVING,
              List.of("plan", "greedy", "loop-top-10", "loop-top-100", "random"),
          Model.ITEM_ARRIVING,
              List.of("matching", "shortlist", "exchange", "offline-greedy", "top", "random"));

  private static final int MOST_POLICIES = 10;
  private static final int MOST_SETUPS = 100;
  private static final int MOST_SEEDS = 1000;
  private static final int MOST_JOBS = 256;

  private final JobDocument recipe;

  /** The scenario, if it was given in place of an experiment. */
  private final @Nullable ScenarioDocument given;

  private ExperimentFile(JobDocument recipe, @Nullable ScenarioDocument given) {
    this.recipe = recipe;
    this.given = given;
  }

  /** Each bundled experiment's YAML, by name. */
  public static Map<String, String> bundled() {
    return JobDocument.bundled("experiments", BUNDLED);
  }

  /** Opens an experiment, or anything that {@link ScenarioDocument#open} does. */
  public static ExperimentFile open(String fileOrName, LoadListener listener) {
    Map<String, String> names = new LinkedHashMap<>(bundled());
    Simulations.names().forEach(name -> names.put(name, ""));
    JobDocument.requireExists(fileOrName, "simulation or experiment", names.keySet());
    if (BUNDLED.contains(fileOrName)) {
      return new ExperimentFile(
          JobDocument.open(fileOrName, "experiment", bundled(), listener), null);
    }
    ScenarioDocument file = ScenarioDocument.open(fileOrName, listener);
    return JobDocument.within(file)
        .map(recipe -> new ExperimentFile(recipe, null))
        .orElseGet(() -> new ExperimentFile(JobDocument.blank(""), file));
  }

  /** One from someone who may not read the machine's files. */
  static ExperimentFile posted(byte[] yaml, int mostDemands) {
    return new ExperimentFile(JobDocument.posted("experiment", yaml, mostDemands), null);
  }

  public String description() {
    return recipe.root().get("description").textOr("").strip();
  }

  /** A copy in which an option of the command line has set a field, or one field of a field. */
  public ExperimentFile with(String option, List<String> path, Object value) {
    return new ExperimentFile(recipe.with(option, path, value), given);
  }

  /** Reads the scenario under each setting once, so that a fault shows before any run. */
  public Experiment resolve(@Nullable Path dataFolder, LoadListener listener) {
    Node root = recipe.checked(FIELDS);
    ScenarioDocument base = given != null ? given : recipe.scenario(root.get("scenario"), listener);
    for (Map.Entry<String, Node> change :
        root.get("set").or(Map.<String, Node>of(), Node::fields).entrySet()) {
      base = base.with(change.getKey(), change.getValue());
    }
    Map<String, Node> varied = root.get("vary").or(Map.of(), Node::fields);
    List<Variant> setups = setups(base, varied);
    boolean timed = root.get("timed").or(false, Node::flag);
    if (timed
        && (root.get("bound").or(false, Node::flag)
            || root.get("jobs").countOr(1, 1, MOST_JOBS) > 1)) {
      throw root.get("timed")
          .error("measures time alone, one run at a time, so it takes no bound and no jobs");
    }
    List<String> stated =
        root.get("policies")
            .or(List.of(), list -> list.list(Node::text).stream().distinct().toList());
    root.get("policies")
        .locate(() -> Limits.check("their number", stated.size(), 0, MOST_POLICIES));

    Scenario first = recipe.resolve(neutral(setups.get(0).file()), dataFolder, listener);
    List<String> policies =
        stated.isEmpty()
            ? requireNonNull(USUAL_POLICIES.get(first.model())).stream()
                .filter(policy -> Policies.fits(first.withPolicy(policy)))
                .toList()
            : stated;
    Function<ScenarioDocument, Scenario> resolver =
        file -> recipe.resolve(neutral(file), dataFolder, LoadListener.SILENT);
    for (Variant setup : setups) {
      check(
          setup.equals(setups.get(0)) ? first : resolver.apply(setup.file()),
          policies,
          timed,
          root.get("policies"));
    }
    long seed =
        root.get("seed").or(first.seed(), node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    int seeds = root.get("seeds").countOr(5, 1, MOST_SEEDS);
    return new Experiment(
        root.get("name").textOr(given != null ? first.name() : recipe.name()),
        description(),
        policies,
        List.copyOf(varied.keySet()),
        setups,
        LongStream.range(0, seeds).mapToObj(n -> seed + n).toList(),
        root.get("bound").or(!timed, Node::flag),
        timed,
        root.get("jobs")
            .countOr(
                timed ? 1 : Runtime.getRuntime().availableProcessors(),
                1,
                recipe.isPosted() ? Runtime.getRuntime().availableProcessors() : MOST_JOBS),
        first.drawsDemands() || seeds == 1
            ? List.of()
            : List.of(
                "The scenario lists its demands, so all seeds have the same audience, and change"
                    + " only what random draws."),
        resolver);
  }

  /** The scenario's own policy is not run, so it need not fit. */
  private static ScenarioDocument neutral(ScenarioDocument file) {
    return file.with("policy", file.model().defaultPolicy());
  }

  private static void check(Scenario scenario, List<String> policies, boolean timed, Node place) {
    if (scenario.isEndless()) {
      throw new BadInputException("an endless scenario has no result to compare; give it a size");
    }
    for (String policy : policies) {
      if (!timed || Policies.modelOf(policy, scenario.model()) == scenario.model()) {
        place.locate(() -> Policies.requireFit(scenario.withPolicy(policy)));
      }
    }
  }

  private static List<Variant> setups(ScenarioDocument base, Map<String, Node> varied) {
    List<Variant> setups = List.of(new Variant(List.of(), base));
    for (Map.Entry<String, Node> field : varied.entrySet()) {
      Node list = field.getValue();
      if (List.of("seed", "policy").contains(field.getKey())) {
        throw list.error(
            "cannot be varied; give " + (field.getKey().equals("seed") ? "seeds" : "policies"));
      }
      long count = (long) setups.size() * list.elements().size();
      list.locate(() -> Limits.check("the number of settings", count, 1, MOST_SETUPS));
      List<Variant> more = new ArrayList<>();
      for (Variant setup : setups) {
        for (Node value : list.elements()) {
          List<String> values =
              Stream.concat(setup.values().stream(), Stream.of(value.written())).toList();
          more.add(new Variant(values, setup.file().with(field.getKey(), value)));
        }
      }
      setups = more;
    }
    return setups;
  }
}
