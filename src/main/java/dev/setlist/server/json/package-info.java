/** JSON replies and error bodies, and the server's one shared ObjectMapper. */
package dev.setlist.server.json;
