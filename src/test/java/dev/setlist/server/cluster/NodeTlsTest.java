package dev.setlist.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.testing.Output;
import dev.setlist.testing.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeTlsTest {
  private static final String PASSWORD = "changeit";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"EC, _ECDSA_", "RSA, _RSA_"})
  void theDocumentedSettingsWorkWithEitherKindOfCertificate(String algorithm, String suite)
      throws IOException, GeneralSecurityException {
    Path keys = folder.resolve("node.p12");
    Output.of(
            new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                algorithm,
                "-dname",
                "CN=node",
                "-keystore",
                keys.toString(),
                "-storepass",
                PASSWORD))
        .succeeded();
    String recipe =
        Files.readString(Path.of("docs/operations.md"))
            .replaceFirst("(?s).*```hocon(.*?)```.*", "$1")
            .replaceAll("\\w+\\.p12", '"' + keys.toString() + '"')
            .replace("${TLS_PASSWORD}", PASSWORD);
    int port = Ports.free();
    String node = "127.0.0.1:" + port;

    Engine engine =
        Engine.start(
            ConfigFactory.parseString(recipe)
                .withFallback(Membership.settings(node, List.of(node))));
    try (engine;
        SSLSocket socket =
            (SSLSocket)
                context(keys)
                    .getSocketFactory()
                    .createSocket(InetAddress.getLoopbackAddress(), port)) {
      socket.startHandshake();
      assertThat(socket.getSession().getCipherSuite()).contains(suite);
    }
  }

  private static SSLContext context(Path file) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
