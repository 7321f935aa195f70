/** The client side of the HTTP API, used by comparisons and load tests. */
package dev.setlist.client;
