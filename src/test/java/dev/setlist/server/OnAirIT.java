package dev.setlist.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.store.Store;
import dev.setlist.testing.Needs;
import dev.setlist.testing.Output;
import dev.setlist.testing.Ports;
import dev.setlist.testing.TestServer;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the files of simulations/on-air with the real Liquidsoap, Icecast and curl, on loopback. */
class OnAirIT {
  private static final int SAMPLES_PER_SECOND = 44_100;
  private static final int TRACK_SAMPLES = 2 * SAMPLES_PER_SECOND;

  /** An Ogg stream has each track's title as plain text. */
  private static final Pattern TITLE = Pattern.compile("(?i)title=([\\w-]+)\\.wav");

  private final int setlistPort = Ports.free();
  private final int icecastPort = Ports.free();
  private final int listenerPort = Ports.free();
  private final List<Process> processes = new ArrayList<>();
  private TestServer setlist;
  private String run;

  @TempDir Path folder;

  @AfterEach
  void stop() {
    processes.forEach(OnAirIT::kill);
    if (setlist != null) {
      setlist.close();
    }
  }

  @Test
  @Timeout(240)
  void theStationSuitsItsListenersAndOutlivesSetlistAndItsPlayer()
      throws IOException, InterruptedException {
    for (String program : List.of("liquidsoap", "icecast2", "curl", "setpriv")) {
      Needs.require(Needs.program(program).isPresent(), program + " is not on the PATH");
    }
    prepareFolder();
    startSetlist();
    Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS);
    run =
        "/api/v1/runs/"
            + setlist
                .client
                .post(
                    "/api/v1/runs?set=start=" + start,
                    spelled(shipped("run.yaml")),
                    "Content-Type",
                    "application/yaml")
                .ok()
                .get("id")
                .asText();
    Process icecast = start("icecast2", "-c", "icecast.xml");
    Process player = start("liquidsoap", "radio.liq");

    await("Liquidsoap to start", () -> report("listener_remove"));
    Process ann = tuneIn("ann");
    await("ann's tracks", () -> heard("ann").containsAll(List.of("jazz-one", "jazz-two")));
    // Without her, the run would play the catalog in order, in which her tracks come last.
    assertThat(picksSinceFirstArrival().subList(0, 2))
        .containsExactlyInAnyOrder(spelled("jazz-one.wav"), spelled("jazz-two.wav"));
    assertThat(status().get("utility").asDouble()).isEqualTo(1);
    kill(ann);
    await("ann to leave", () -> status().get("activeDemands").asInt() == 0);

    // A port that never replies is the worse way to be down, since each request must time out.
    setlist.close();
    setlist = null;
    try (ServerSocket silent =
        new ServerSocket(setlistPort, 50, InetAddress.getLoopbackAddress())) {
      tuneIn("stranger");
      await(
          "the backup while port " + silent.getLocalPort() + " is silent",
          () -> heard("stranger").stream().filter("backup"::equals).count() >= 2);
    }
    startSetlist();
    await(
        "the default tastes",
        () -> status().get("utility").asDouble() == 2 && heard("stranger").contains("folk-two"));

    // Icecast can report a listener before Liquidsoap learns that it has connected again.
    kill(icecast);
    await("the stranger to be dropped", () -> status().get("activeDemands").asInt() == 0);
    assertThat(report("listener_add")).isTrue();
    start("icecast2", "-c", "icecast.xml");
    tuneIn("bo");
    await("bo to arrive", () -> scenario().at("/demands").toString().contains("\"bo "));
    await("the early listener to count too", () -> status().get("activeDemands").asInt() == 2);

    kill(player);
    long before = status().get("step").asLong();
    start("liquidsoap", "radio.liq");
    await(
        "the new player",
        () -> status().get("step").asLong() > before && status().get("activeDemands").asInt() == 0);
    assertThat(status().get("step").asLong())
        .isCloseTo(Duration.between(start, Instant.now()).toSeconds(), within(10L));
    assertThat(PlayerTimeTest.finishAndReplay(setlist.client, run, folder)).contains("news.wav");
  }

  @Test
  void theScriptPostsARunWithItsCatalogOrShowsTheRefusal() throws IOException {
    Needs.require(Needs.program("curl").isPresent(), "curl is not on the PATH");
    startSetlist();
    Files.writeString(folder.resolve("run.yaml"), shipped("run.yaml") + "catalog: my & mine.m3u\n");
    Files.writeString(
        folder.resolve("my & mine.m3u"), "#EXTM3U\n#EXTINF:90,Nova - Rain\nrain.ogg\n");
    String script = Path.of("simulations/on-air/start-run").toAbsolutePath().toString();
    ProcessBuilder command = new ProcessBuilder(script).directory(folder.toFile());
    command.environment().put("SETLIST_URL", setlist.server.url());
    command.environment().put("SETLIST_TOKEN", "secret");

    Output refused = Output.of(command);
    assertThat(refused.status()).isNotZero();
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("my & mine.m3u");

    String url = Output.of(command.command(script, "my & mine.m3u")).succeeded().out().strip();
    run = URI.create(url).getPath();
    assertThat(scenario().at("/items/0/id").asText()).isEqualTo("rain.ogg");
  }

  /** Names some tracks as playlists do: by URL, percent-encoded, and above U+FFFF. */
  private String spelled(String text) {
    return text.replace("jazz-one", folder.toUri() + "music/with%20space/jazz-one")
        .replace("jazz-two", "with%20space/jazz-two")
        .replace("folk-two", "🎵/folk-two");
  }

  /** The tones are WAV files in one folder. */
  private static String shipped(String file) throws IOException {
    return Files.readString(Path.of("simulations/on-air", file))
        .replace(".ogg", ".wav")
        .replaceAll("(pop|rock|folk|jazz)/", "$1-");
  }

  private void prepareFolder() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    Files.writeString(folder.resolve("radio.liq"), shipped("radio.liq"));
    Files.writeString(
        folder.resolve("icecast.xml"),
        shipped("icecast.xml")
            .replace(">8000<", ">" + icecastPort + "<")
            .replace(":8001/", ":" + listenerPort + "/"));
    Path tastes = Files.writeString(folder.resolve("tastes.csv"), spelled(shipped("tastes.csv")));
    Files.writeString(
        folder.resolve("tastes.json"), Cli.run("export", tastes.toString()).succeeded().out());

    int hertz = 300;
    for (MatchResult track :
        Pattern.compile("[\\w-]+\\.wav").matcher(shipped("run.yaml")).results().toList()) {
      writeTone(folder.resolve("music").resolve(track.group()), hertz);
      hertz += 50;
    }
    writeTone(folder.resolve("backup/backup.wav"), hertz);
    // The shell makes the UTF-8 name, because this JVM's own locale may be ASCII.
    String links = "ln -s . 'with space'; ln -s . \"$(printf '\\360\\237\\216\\265')\"";
    Output.of(new ProcessBuilder("sh", "-c", links).directory(folder.resolve("music").toFile()))
        .succeeded();
  }

  private static void writeTone(Path file, int hertz) throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(4 * TRACK_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < TRACK_SAMPLES; i++) {
      short sample = (short) (8000 * Math.sin(2 * Math.PI * hertz * i / SAMPLES_PER_SECOND));
      samples.putShort(sample).putShort(sample);
    }
    Files.createDirectories(file.getParent());
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(samples.array()),
            new AudioFormat(SAMPLES_PER_SECOND, 16, 2, true, false),
            TRACK_SAMPLES),
        AudioFileFormat.Type.WAVE,
        file.toFile());
  }

  private void startSetlist() {
    setlist =
        new TestServer(
            setlistPort,
            "secret",
            null,
            "",
            Store.open(folder.resolve("store").toString(), Map.of(), false));
    setlist.client.withToken("secret");
  }

  private Process start(String... arguments) throws IOException {
    // Liquidsoap and Icecast refuse to run as root.
    List<String> command =
        new ArrayList<>(
            System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups")
                : List.of());
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(new File("target/on-air.log")));
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder
        .environment()
        .putAll(
            Map.of(
                "HOME",
                folder.toString(),
                "SETLIST_RUN",
                "http://127.0.0.1:" + setlistPort + run,
                "SETLIST_TOKEN",
                "secret",
                "BACKUP",
                "backup",
                "ICECAST_PORT",
                "" + icecastPort,
                "LISTENER_PORT",
                "" + listenerPort));
    processes.add(builder.start());
    return processes.get(processes.size() - 1);
  }

  /** Tries until Icecast has the stream. */
  private Process tuneIn(String name) throws IOException, InterruptedException {
    while (true) {
      Process curl =
          start(
              "curl",
              "-sfN",
              "-o",
              name + ".ogg",
              "http://127.0.0.1:" + icecastPort + "/radio?stray=%zz&name=" + name);
      await(
          name + " to get a reply",
          () -> !curl.isAlive() || Files.exists(folder.resolve(name + ".ogg")));
      if (curl.isAlive()) {
        return curl;
      }
      Thread.sleep(200);
    }
  }

  /** Reports a listener as Icecast does, and returns whether Liquidsoap replied. */
  private boolean report(String action) {
    String form = "action=" + action + "&client=9999&mount=%2Fradio%3Fname%3Dann";
    try {
      Process curl =
          start("curl", "-sf", "-d", form, "http://127.0.0.1:" + listenerPort + "/listener");
      return curl.onExit().join().exitValue() == 0;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The tracks that were picked once the first listener had arrived. */
  private List<String> picksSinceFirstArrival() {
    return setlist
        .client
        .get(run + "/result")
        .ok()
        .get("sequence")
        .valueStream()
        .skip(scenario().at("/demands/0/arrival").asLong())
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .filter(track -> !track.equals("news.wav"))
        .toList();
  }

  private JsonNode scenario() {
    return setlist.client.get(run + "/scenario").ok();
  }

  private List<String> heard(String name) {
    try {
      return TITLE
          .matcher(Files.readString(folder.resolve(name + ".ogg"), ISO_8859_1))
          .results()
          .map(title -> title.group(1))
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private JsonNode status() {
    return setlist.client.sendWithRetries("GET", run, "").ok();
  }

  private static void await(String what, BooleanSupplier done) throws InterruptedException {
    for (int tries = 0; !done.getAsBoolean(); tries++) {
      assertThat(tries).as("waiting for %s; see target/on-air.log", what).isLessThan(600);
      Thread.sleep(100);
    }
  }

  private static void kill(Process process) {
    process.destroyForcibly().onExit().join();
  }
}
