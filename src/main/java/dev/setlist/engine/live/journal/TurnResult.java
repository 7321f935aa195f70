package dev.setlist.engine.live.journal;

import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.Status;
import java.util.List;

/** What one turn produced: entries to store, and the status and replies that follow them. */
public record TurnResult(List<Entry> entries, Status status, List<Reply> replies) {}
