/** The library's way to open scenario files. */
package dev.setlist.scenario;
