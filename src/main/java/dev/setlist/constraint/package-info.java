/** The built-in constraint types, and the rules and matroids that enforce constraints. */
package dev.setlist.constraint;
