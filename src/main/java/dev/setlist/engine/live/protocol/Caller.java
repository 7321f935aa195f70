package dev.setlist.engine.live.protocol;

import akka.actor.typed.ActorRef;

/** Where the reply to a request goes. Requests share one actor, so each has a number. */
public record Caller(ActorRef<Reply> replyTo, long number) {}
