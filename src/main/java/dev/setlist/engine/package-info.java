/** The library's entry point for running scenarios. */
package dev.setlist.engine;
