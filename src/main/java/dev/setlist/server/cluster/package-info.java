/** Spreads runs over the nodes of an Akka Cluster. Only their ids and addresses cross it. */
package dev.setlist.server.cluster;
