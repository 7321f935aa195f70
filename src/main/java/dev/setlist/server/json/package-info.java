/** JSON replies and error bodies, and the one shared ObjectMapper. */
package dev.setlist.server.json;
