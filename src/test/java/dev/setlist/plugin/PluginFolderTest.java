package dev.setlist.plugin;

import static dev.setlist.plugin.ExamplePlugin.FAULTY;
import static dev.setlist.plugin.ExamplePlugin.OLDIES;
import static dev.setlist.plugin.ExamplePlugin.SOUND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.cli.Cli;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A folder or a plug-in that cannot be used is refused at start-up, with its jar and the cause. */
class PluginFolderTest {
  private static final String SERVICES = "META-INF/services/";
  private static final String UTILITIES = SERVICES + "dev.setlist.spi.UtilityType";
  private static final String TIRING = "com/example/TiringType.class";

  @TempDir Path folder;

  @AfterEach
  void unload() {
    ExamplePlugin.unload();
  }

  private static void assertRefused(Path plugins, String... parts) {
    Output output = Cli.run("list", "--plugins", plugins.toString());
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.out()).isEmpty();
    assertThat(output.err()).startsWith("setlist: --plugins: ").contains(parts).hasLineCount(1);
    assertThat(Cli.run("list").succeeded().out()).doesNotContain("[plug-in]");
  }

  /** Opens a copy of the example's jar for changes. */
  private FileSystem copy() throws IOException {
    return FileSystems.newFileSystem(
        Files.copy(SOUND.resolve("example.jar"), folder.resolve("mine.jar")));
  }

  @Test
  void aFolderMustHoldAJarWithAPlugin() throws IOException {
    assertRefused(folder.resolve("absent"), "absent is not a folder");
    assertRefused(SOUND.resolve("example.jar"), "give the folder that holds the jars");
    assertRefused(folder, "has no .jar file");
    ExamplePlugin.tool("jar", "cf", folder.resolve("library.jar").toString(), OLDIES);
    assertRefused(folder, "no jar has a plug-in");
    Files.writeString(folder.resolve("text.jar"), "not a jar");
    assertRefused(folder, "text.jar cannot be read as a jar");
  }

  @Test
  void librariesHiddenFilesCommentsAndBuiltInLinesAreAccepted() throws IOException {
    ExamplePlugin.tool("jar", "cf", folder.resolve("library.jar").toString(), OLDIES);
    Files.writeString(folder.resolve("._mine.jar"), "not a jar");
    try (FileSystem jar = copy()) {
      Files.writeString(
          jar.getPath(UTILITIES),
          "# Mine\r\n\r\n com.example.TiringType\t# one\r\ndev.setlist.utility.Chances$Type");
    }

    assertThat(Cli.run("list", "--plugins", folder.toString()).succeeded().out())
        .containsOnlyOnce("tiring")
        .containsOnlyOnce("  chances ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "com.example.Absent | UtilityType:2: no jar has the class com.example.Absent",
        "com/example/TiringType | UtilityType:2: \"com/example/TiringType\" is not the name of a"
            + " class",
        "com.example.RotationType | UtilityType:2: com.example.RotationType does not implement"
            + " dev.setlist.spi.UtilityType"
      })
  void aBrokenServiceLineIsNamed(String line, String cause) throws IOException {
    try (FileSystem jar = copy()) {
      Files.writeString(jar.getPath(UTILITIES), "\n" + line);
    }
    assertRefused(folder, "mine.jar: ", cause);
  }

  @Test
  void aByteOrderMarkIsNamed() throws IOException {
    try (FileSystem jar = copy()) {
      Files.writeString(jar.getPath(UTILITIES), "\uFEFFcom.example.TiringType");
    }
    assertRefused(folder, "mine.jar: ", "without a byte order mark");
  }

  @Test
  void aMisnamedServiceFileIsNotIgnored() throws IOException {
    try (FileSystem jar = copy()) {
      Files.move(
          jar.getPath(SERVICES + "dev.setlist.spi.PolicyType"),
          jar.getPath(SERVICES + "dev.setlist.policy.online.OnlinePolicyType"));
    }
    assertRefused(folder, "mine.jar: ", "there is no such service", "dev.setlist.spi.PolicyType");
  }

  @Test
  void aClassForANewerJavaIsNamed() throws IOException {
    try (FileSystem jar = copy()) {
      byte[] bytes = Files.readAllBytes(jar.getPath(TIRING));
      int majorVersionByte = 7;
      bytes[majorVersionByte] = Byte.MAX_VALUE;
      Files.write(jar.getPath(TIRING), bytes);
    }
    assertRefused(folder, "mine.jar: ", "com.example.TiringType was built for a newer Java");
  }

  @Test
  void aMissingClassThatAPluginNeedsIsNamed() throws IOException {
    try (FileSystem jar = copy()) {
      Files.delete(jar.getPath("com/example/TiringType$Tiring.class"));
    }
    assertRefused(folder, "mine.jar: ", "NoClassDefFoundError", "TiringType$Tiring");
  }

  @Test
  void twoVersionsOfOneJarAreRefused() throws IOException {
    Files.copy(SOUND.resolve("example.jar"), folder.resolve("a-1.jar"));
    Files.copy(SOUND.resolve("example.jar"), folder.resolve("a-2.jar"));
    assertRefused(folder, "a-1.jar has the plug-in com.example.", "a-2.jar: ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name taken | TiringType adds the utility \"likes\", but that name is taken",
        "name odd | TiringType has the name \"a b\"",
        "name null | TiringType returned null from name()",
        "summary empty | TiringType needs a summary",
        "summary throws | TiringType failed in summary(): java.lang.IllegalStateException: broken",
        "field type | TiringType has the field \"type\"",
        "field null | TiringType has a field without",
        "class taken | TiringType reads the class dev.setlist.utility.Likes, as \"likes\" does",
        "policy taken | RotationType adds the policy \"loop-top-5\", but that name is taken",
        "field shared | NostalgiaSource has the field \"budget\"",
        "ending dotted | LikesFormat has the endings [.likes]"
      })
  void aPluginThatDescribesItselfWronglyIsNamed(String fault, String cause) {
    ExamplePlugin.switchOn(fault);
    assertRefused(FAULTY, "example.jar: the plug-in com.example." + cause);
  }
}
