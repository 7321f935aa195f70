package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.ladder.Ladders;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An experiment's document before validation, or a scenario to compare with default options.
 *
 * @param bareScenario the scenario, if the user gave one instead of an experiment
 */
public record ExperimentFile(JobDocument document, @Nullable ScenarioDocument bareScenario) {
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
          "ladder",
          "timed",
          "jobs");
  private static final Map<Model, List<String>> DEFAULT_POLICIES =
      Map.of(
          Model.FUNCTION_ARRIVING,
              List.of(
                  "plan", "greedy", PlaylistGains.POLICY, "loop-top-10", "loop-top-100", "random"),
          Model.ITEM_ARRIVING,
              List.of("matching", "shortlist", "exchange", "offline-greedy", "top", "random"));

  private static final List<String> LADDER_CHOICES = List.of("last", "only", "none");
  private static final int MAX_POLICIES = 10;
  private static final int MAX_VARIANTS = 100;
  private static final int MAX_SEEDS = 1000;
  private static final int MAX_JOBS = 256;

  /** Each bundled experiment's YAML, by name. */
  public static Map<String, String> bundled() {
    return JobDocument.bundled("experiments", BUNDLED);
  }

  /** Opens an experiment, or anything that {@link ScenarioDocument#open} accepts. */
  public static ExperimentFile open(String fileOrName, LoadListener listener) {
    List<String> names = Stream.concat(BUNDLED.stream(), Simulations.names().stream()).toList();
    JobDocument.requireExists(fileOrName, "simulation or experiment", names);
    if (BUNDLED.contains(fileOrName)) {
      return new ExperimentFile(
          JobDocument.open(fileOrName, "experiment", bundled(), listener), null);
    }
    ScenarioDocument file = ScenarioDocument.open(fileOrName, listener);
    return JobDocument.within(file)
        .map(document -> new ExperimentFile(document, null))
        .orElseGet(() -> new ExperimentFile(JobDocument.blank(""), file));
  }

  /** An experiment posted over HTTP, whose sender may not read this machine's files. */
  static ExperimentFile posted(byte[] yaml, int maxDemands, Map<String, byte[]> uploads) {
    return new ExperimentFile(
        JobDocument.posted("experiment", yaml, maxDemands).withUploads(uploads), null);
  }

  public String description() {
    return document.root().get("description").textOr("").strip();
  }

  /** A copy with the field at {@code path} set by a command-line option, if that was given. */
  public ExperimentFile with(String option, List<String> path, @Nullable Object value) {
    return value == null
        ? this
        : new ExperimentFile(document.with(option, path, value), bareScenario);
  }

  /** Validates the experiment. Loads every variant once, so that errors appear before any run. */
  public Experiment resolve(@Nullable Path dataFolder, LoadListener listener) {
    Node root = document.checked(FIELDS);
    Map<String, Node> changes = root.get("set").or(Map.of(), Node::fields);
    ScenarioDocument base = scenarioWith(changes, listener);
    Map<String, Node> varied = root.get("vary").or(Map.of(), Node::fields);
    List<Variant> variants = variants(base, varied);
    boolean timed = isTimed(root);
    List<String> requested =
        root.get("policies").or(List.of(), list -> list.texts().stream().distinct().toList());
    root.get("policies")
        .locate(() -> Limits.check("the number of policies", requested.size(), 0, MAX_POLICIES));

    Scenario first =
        document.resolve(withDefaultPolicy(variants.get(0).file()), dataFolder, listener);
    List<String> policies = requested.isEmpty() ? defaultPolicies(first) : requested;
    Function<ScenarioDocument, Scenario> resolver =
        file -> document.resolve(withDefaultPolicy(file), dataFolder, LoadListener.SILENT);
    String ladder = root.get("ladder").or("last", node -> node.choice("choice", LADDER_CHOICES));
    boolean hasLadder = hasLadder(root, ladder, !timed && variants.size() == 1, first);
    Findings found = new Findings(policies, timed || ladder.equals("only"));
    for (Variant variant : variants) {
      Scenario scenario = variant.equals(variants.get(0)) ? first : resolver.apply(variant.file());
      check(scenario, policies, timed);
      found.add(
          variant.label(),
          scenario,
          other -> resolver.apply(variant.file().with("seed", Long.toString(other))));
    }
    List<String> notes = found.notes();
    long seed =
        root.get("seed").or(first.seed(), node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    int seeds = root.get("seeds").countOr(5, 1, MAX_SEEDS);
    if (ladder.equals("only")) {
      seeds = 0;
    } else if (found.hasOneAudience() && seeds > 1) {
      seeds = repeatsOneAudience(root, policies, first, notes) ? seeds : 1;
    }
    if (seeds > 0 && policies.contains(PlaylistGains.POLICY) && base.generatesTastes()) {
      notes.add(
          "The audience's tastes are generated, so the gain over the playlist says nothing about"
              + " your real listeners. Give a table or a log of them.");
    }
    return new Experiment(
        root.get("name").textOr(bareScenario != null ? first.name() : document.name()),
        description(),
        scenarioInWords(first, changes),
        policies,
        List.copyOf(varied.keySet()),
        variants,
        LongStream.range(0, seeds).mapToObj(n -> seed + n).toList(),
        found.advantages(),
        found.yardsticks(),
        hasLadder
            ? new LadderPlan(
                variants.get(0).file().with("seed", Long.toString(seed)),
                changes,
                root.has("ladder"))
            : null,
        root.get("bound").or(!timed, Node::flag),
        timed,
        jobs(timed),
        List.copyOf(notes),
        resolver);
  }

  private String scenarioInWords(Scenario first, Map<String, Node> changes) {
    Node given = document.root().get("scenario");
    String name = first.name();
    if (bareScenario == null && !given.isObject()) {
      name = given.written();
    } else if (bareScenario == null && !given.has("name")) {
      Node audience = given.get("audience");
      name =
          audience.isObject() && audience.has("file")
              ? audience.get("file").written()
              : "a scenario of its own";
    }
    List<String> settings = new ArrayList<>();
    changes.forEach((path, value) -> settings.add(path + " " + value.written()));
    return settings.isEmpty() ? name : name + " (" + String.join(", ", settings) + ")";
  }

  /** An error names the experiment's field, which is what the user can change. */
  private static ScenarioDocument changed(ScenarioDocument scenario, String path, Node value) {
    try {
      return scenario.with(path, value);
    } catch (BadInputException misfit) {
      throw value.error("does not apply to this scenario: " + misfit.getMessage());
    }
  }

  private ScenarioDocument scenarioWith(Map<String, Node> changes, LoadListener listener) {
    ScenarioDocument scenario =
        bareScenario != null
            ? bareScenario
            : document.scenario(document.root().get("scenario"), listener);
    for (Map.Entry<String, Node> change : changes.entrySet()) {
      scenario = changed(scenario, change.getKey(), change.getValue());
    }
    return scenario;
  }

  private int jobs(boolean timed) {
    int processors = Runtime.getRuntime().availableProcessors();
    int most = document.isPosted() ? processors : MAX_JOBS;
    return document.root().get("jobs").countOr(timed ? 1 : processors, 1, most);
  }

  private static boolean isTimed(Node root) {
    boolean timed = root.get("timed").or(false, Node::flag);
    if (timed
        && (root.get("bound").or(false, Node::flag)
            || root.get("jobs").countOr(1, 1, MAX_JOBS) > 1)) {
      throw root.get("timed")
          .error("measures only time, one run at a time, so it cannot be used with bound or jobs");
    }
    return timed;
  }

  private static boolean hasLadder(Node root, String choice, boolean isPlain, Scenario first) {
    boolean possible = isPlain && Ladders.appliesTo(first);
    if (choice.equals("only") && !possible) {
      throw root.get("ladder")
          .error(
              "there is a ladder only where demands arrive, with one setting, and without timed");
    }
    return possible && !choice.equals("none");
  }

  /** Whether more seeds are worth running on an audience that they share. Adds a note to say so. */
  private static boolean repeatsOneAudience(
      Node root, List<String> policies, Scenario first, List<String> notes) {
    boolean repeat =
        root.has("seeds") && policies.stream().anyMatch(policy -> SeedCheck.mayDraw(policy, first));
    notes.add(
        "The scenario draws nothing, so all seeds have the same audience"
            + (repeat
                ? ". The seed affects only a policy that picks at random."
                : ", and one was run."));
    return repeat;
  }

  /** Replaces the scenario's policy, which is not run and so need not fit the scenario. */
  private static ScenarioDocument withDefaultPolicy(ScenarioDocument file) {
    return file.with("policy", file.model().defaultPolicy());
  }

  /** Refuses a variant that cannot be run. */
  private void check(Scenario scenario, List<String> policies, boolean timed) {
    if (scenario.isEndless()) {
      throw new BadInputException("an endless scenario has no result to compare; give it a size");
    }
    for (String policy : policies) {
      if (!timed || Policies.modelOf(policy, scenario.model()) == scenario.model()) {
        document
            .root()
            .get("policies")
            .locate(() -> Policies.requireFit(scenario.withPolicy(policy)));
      }
    }
  }

  private static List<Variant> variants(ScenarioDocument base, Map<String, Node> varied) {
    List<Variant> variants = List.of(new Variant(List.of(), base));
    for (Map.Entry<String, Node> field : varied.entrySet()) {
      Node list = field.getValue();
      if (List.of("seed", "policy").contains(field.getKey())) {
        throw list.error(
            "cannot be varied; give " + (field.getKey().equals("seed") ? "seeds" : "policies"));
      }
      long count = (long) variants.size() * list.elements().size();
      list.locate(() -> Limits.check("the number of settings", count, 1, MAX_VARIANTS));
      List<Variant> expanded = new ArrayList<>();
      for (Variant variant : variants) {
        for (Node value : list.elements()) {
          List<String> values =
              Stream.concat(variant.values().stream(), Stream.of(value.written())).toList();
          expanded.add(new Variant(values, changed(variant.file(), field.getKey(), value)));
        }
      }
      variants = expanded;
    }
    return variants;
  }

  private static List<String> defaultPolicies(Scenario scenario) {
    Stream<String> plugins =
        Policies.all(scenario.model()).stream().filter(Registry::isPlugin).map(PolicyType::example);
    Stream<String> builtIn =
        Stream.concat(
            scenario.hidesTastes() ? Stream.of("learn") : Stream.empty(),
            requireNonNull(DEFAULT_POLICIES.get(scenario.model())).stream());
    return Stream.concat(builtIn, plugins)
        .filter(policy -> Policies.fits(scenario.withPolicy(policy)))
        .limit(MAX_POLICIES)
        .toList();
  }
}
