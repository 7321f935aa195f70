package dev.setlist.engine.live;

import java.util.List;

/** What one turn produced: entries to store, and the status and replies that follow them. */
record TurnResult(List<Entry> entries, Status status, List<Reply> replies) {}
