package dev.setlist.server;

import akka.http.javadsl.model.AttributeKey;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.stream.Attributes;
import akka.stream.FlowShape;
import akka.stream.Inlet;
import akka.stream.Outlet;
import akka.stream.stage.AbstractInHandler;
import akka.stream.stage.AbstractOutHandler;
import akka.stream.stage.GraphStage;
import akka.stream.stage.GraphStageLogic;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Lets the route of a GET find out that its client has closed the connection. */
final class ConnectionWatch extends GraphStage<FlowShape<HttpRequest, HttpRequest>> {
  private static final AttributeKey<AtomicBoolean> CLOSED =
      AttributeKey.create("closed", AtomicBoolean.class);

  private final FlowShape<HttpRequest, HttpRequest> shape =
      FlowShape.of(Inlet.create("requests"), Outlet.create("watched"));

  static BooleanSupplier hasLeft(HttpRequest request) {
    return request.getAttribute(CLOSED).orElseGet(AtomicBoolean::new)::get;
  }

  @Override
  public FlowShape<HttpRequest, HttpRequest> shape() {
    return shape;
  }

  @Override
  public GraphStageLogic createLogic(Attributes attributes) {
    return new Logic();
  }

  private final class Logic extends GraphStageLogic {
    private final AtomicBoolean closed = new AtomicBoolean();

    Logic() {
      super(shape);
      setHandler(
          shape.in(),
          new AbstractInHandler() {
            @Override
            public void onPush() {
              HttpRequest request = grab(shape.in());
              boolean reads = request.method().equals(HttpMethods.GET);
              push(shape.out(), reads ? request.addAttribute(CLOSED, closed) : request);
            }
          });
      setHandler(
          shape.out(),
          new AbstractOutHandler() {
            @Override
            public void onPull() {
              pull(shape.in());
            }
          });
    }

    @Override
    public void postStop() {
      closed.set(true);
    }
  }
}
