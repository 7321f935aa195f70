/** What the streaming and the offline policies share: a ranking that is being built. */
package dev.setlist.policy.ranking;
