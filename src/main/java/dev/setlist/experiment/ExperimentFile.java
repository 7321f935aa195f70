package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.RuleNotes;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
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
          "timed",
          "jobs");
  private static final Map<Model, List<String>> DEFAULT_POLICIES =
      Map.of(
          Model.FUNCTION_ARRIVING,
              List.of(
                  "plan", "greedy", PlaylistGains.POLICY, "loop-top-10", "loop-top-100", "random"),
          Model.ITEM_ARRIVING,
              List.of("matching", "shortlist", "exchange", "offline-greedy", "top", "random"));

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
    ScenarioDocument base =
        bareScenario != null ? bareScenario : document.scenario(root.get("scenario"), listener);
    for (Map.Entry<String, Node> change :
        root.get("set").or(Map.<String, Node>of(), Node::fields).entrySet()) {
      base = base.with(change.getKey(), change.getValue());
    }
    Map<String, Node> varied = root.get("vary").or(Map.of(), Node::fields);
    List<Variant> variants = variants(base, varied);
    boolean timed = root.get("timed").or(false, Node::flag);
    if (timed
        && (root.get("bound").or(false, Node::flag)
            || root.get("jobs").countOr(1, 1, MAX_JOBS) > 1)) {
      throw root.get("timed")
          .error("measures only time, one run at a time, so it cannot be used with bound or jobs");
    }
    List<String> requested =
        root.get("policies")
            .or(List.of(), list -> list.list(Node::text).stream().distinct().toList());
    root.get("policies")
        .locate(() -> Limits.check("the number of policies", requested.size(), 0, MAX_POLICIES));

    Scenario first =
        document.resolve(withDefaultPolicy(variants.get(0).file()), dataFolder, listener);
    List<String> policies = requested.isEmpty() ? defaultPolicies(first) : requested;
    Function<ScenarioDocument, Scenario> resolver =
        file -> document.resolve(withDefaultPolicy(file), dataFolder, LoadListener.SILENT);
    List<String> notes =
        checkAll(
            variants,
            variant -> variant.equals(variants.get(0)) ? first : resolver.apply(variant.file()),
            policies,
            timed);
    long seed =
        root.get("seed").or(first.seed(), node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    int seeds = root.get("seeds").countOr(5, 1, MAX_SEEDS);
    if (policies.contains(PlaylistGains.POLICY) && base.generatesTastes()) {
      notes.add(
          "The audience's tastes are generated, so the gain over the playlist says nothing about"
              + " your real listeners. Give a table or a log of them.");
    }
    if (!first.drawsDemands() && seeds > 1) {
      notes.add(
          "The scenario lists its demands, so all seeds have the same audience. The seed affects"
              + " only the random policy.");
    }
    int processors = Runtime.getRuntime().availableProcessors();
    int maxJobs = document.isPosted() ? processors : MAX_JOBS;
    return new Experiment(
        root.get("name").textOr(bareScenario != null ? first.name() : document.name()),
        description(),
        policies,
        List.copyOf(varied.keySet()),
        variants,
        LongStream.range(0, seeds).mapToObj(n -> seed + n).toList(),
        root.get("bound").or(!timed, Node::flag),
        timed,
        root.get("jobs").countOr(timed ? 1 : processors, 1, maxJobs),
        List.copyOf(notes),
        resolver);
  }

  /** Replaces the scenario's policy, which is not run and so need not fit the scenario. */
  private static ScenarioDocument withDefaultPolicy(ScenarioDocument file) {
    return file.with("policy", file.model().defaultPolicy());
  }

  /** Refuses a variant that cannot be run. Returns the notes on rules, with their settings. */
  private List<String> checkAll(
      List<Variant> variants,
      Function<Variant, Scenario> resolver,
      List<String> policies,
      boolean timed) {
    Node policiesField = document.root().get("policies");
    Map<String, List<String>> labelsByNote = new LinkedHashMap<>();
    for (Variant variant : variants) {
      Scenario scenario = resolver.apply(variant);
      if (scenario.isEndless()) {
        throw new BadInputException("an endless scenario has no result to compare; give it a size");
      }
      for (String policy : policies) {
        if (!timed || Policies.modelOf(policy, scenario.model()) == scenario.model()) {
          policiesField.locate(() -> Policies.requireFit(scenario.withPolicy(policy)));
        }
      }
      for (String note : RuleNotes.of(scenario)) {
        labelsByNote.computeIfAbsent(note, key -> new ArrayList<>()).add(variant.label());
      }
    }
    List<String> notes = new ArrayList<>();
    labelsByNote.forEach(
        (note, labels) -> {
          String settings = " at the setting " + String.join(" or ", labels);
          notes.add(
              "Rules" + (labels.size() == variants.size() ? "" : settings) + ": " + note + ".");
        });
    return notes;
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
          expanded.add(new Variant(values, variant.file().with(field.getKey(), value)));
        }
      }
      variants = expanded;
    }
    return variants;
  }

  private static List<String> defaultPolicies(Scenario scenario) {
    Stream<String> plugins =
        Policies.all(scenario.model()).stream().filter(Registry::isPlugin).map(PolicyType::example);
    return Stream.concat(requireNonNull(DEFAULT_POLICIES.get(scenario.model())).stream(), plugins)
        .filter(policy -> Policies.fits(scenario.withPolicy(policy)))
        .limit(MAX_POLICIES)
        .toList();
  }
}
