/** Reads catalogs and playlists, and matches their tracks to items. */
package dev.setlist.scenario.track;
