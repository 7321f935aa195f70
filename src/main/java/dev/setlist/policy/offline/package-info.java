/** Policies that hold all items before they rank them. */
package dev.setlist.policy.offline;
