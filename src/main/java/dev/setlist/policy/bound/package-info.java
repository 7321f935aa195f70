/** Upper bounds on the best sequence that hindsight could choose. */
package dev.setlist.policy.bound;
