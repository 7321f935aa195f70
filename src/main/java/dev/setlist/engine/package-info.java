/** The way for library users to run scenarios. */
package dev.setlist.engine;
