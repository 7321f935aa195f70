package dev.setlist.spi;

import java.util.List;

/** The heading that a constraint reads, such as {@code genre}, and the groups that it names. */
public record NamedGroups(String heading, List<String> groups) {}
