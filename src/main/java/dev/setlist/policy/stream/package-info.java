/** Policies for arriving items, which see each item once. */
package dev.setlist.policy.stream;
