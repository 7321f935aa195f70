/** The ladder: what a file, live choice and full knowledge each gain over what is played today. */
package dev.setlist.ladder;
