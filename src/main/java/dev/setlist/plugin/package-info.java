/** Loads a user's plug-ins, checks them, and lists the extensions of every kind. */
package dev.setlist.plugin;
