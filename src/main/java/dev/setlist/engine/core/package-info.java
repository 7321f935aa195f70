/** The actors and the stream stage that run a scenario. */
package dev.setlist.engine.core;
