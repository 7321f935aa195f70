package dev.setlist.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.SerializerWithStringManifest;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.NotSerializableException;

/**
 * The two messages between nodes, as JSON. Akka finds it by name. Akka's own Jackson module would
 * bring a compression library with known flaws.
 */
final class RunLocatorSerializer extends SerializerWithStringManifest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int IDENTIFIER = 0x5e71;

  private final ExtendedActorSystem system;

  RunLocatorSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object message) {
    return message instanceof RunLocator.Locate ? "locate" : "location";
  }

  @Override
  public byte[] toBinary(Object message) {
    JsonNode json =
        message instanceof RunLocator.Locate locate
            ? JSON.createObjectNode()
                .put("replyTo", actors().toSerializationFormat(locate.replyTo()))
            : JSON.valueToTree(message);
    return json.toString().getBytes(UTF_8);
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    try {
      JsonNode json = JSON.readTree(bytes);
      return switch (manifest) {
        case "locate" ->
            new RunLocator.Locate(actors().resolveActorRef(json.path("replyTo").asText()));
        case "location" ->
            new RunLocator.Location(json.path("url").textValue(), json.path("trouble").textValue());
        default -> throw new NotSerializableException(manifest);
      };
    } catch (IOException unreadable) {
      throw new NotSerializableException(unreadable.toString());
    }
  }

  private ActorRefResolver actors() {
    return ActorRefResolver.get(Adapter.toTyped(system));
  }
}
