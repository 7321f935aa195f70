/** Spreads runs over an Akka Cluster. Its messages carry only run ids and node addresses. */
package dev.setlist.server.cluster;
