/** The extension points below the policies, and the registry that finds every extension. */
package dev.setlist.spi;
