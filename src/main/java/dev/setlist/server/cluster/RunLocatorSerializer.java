package dev.setlist.server.cluster;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.SerializerWithStringManifest;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.server.json.Json;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;

/**
 * Serializes the two messages between nodes as JSON. Akka loads this class by name. Akka's own
 * Jackson module would bring a compression library with known flaws.
 */
final class RunLocatorSerializer extends SerializerWithStringManifest {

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
    ObjectNode json = Json.object();
    if (message instanceof RunLocator.Locate locate) {
      json.put("replyTo", actors().toSerializationFormat(locate.replyTo()));
    } else if (message instanceof RunLocator.Location location) {
      // Nodes of an earlier release read these field names during a rolling upgrade.
      json.put("url", location.url()).put("trouble", location.error());
    }
    return Json.bytes(json);
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    try {
      JsonNode json = Json.read(bytes);
      return switch (manifest) {
        case "locate" ->
            new RunLocator.Locate(actors().resolveActorRef(json.path("replyTo").asText()));
        case "location" ->
            new RunLocator.Location(json.path("url").textValue(), json.path("trouble").textValue());
        default -> throw new NotSerializableException(manifest);
      };
    } catch (UncheckedIOException unreadable) {
      throw new NotSerializableException(unreadable.toString());
    }
  }

  private ActorRefResolver actors() {
    return ActorRefResolver.get(Adapter.toTyped(system));
  }
}
