package dev.setlist.scenario.audience;

import java.util.List;

/**
 * Makes up a different title or artist for each number, so that generated items can be told apart.
 */
final class Titles {
  private static final List<String> FIRST =
      words(
          """
          Velvet Paper Midnight Amber Hollow Electric Slow Northern Golden Quiet Broken Neon Wild
          Silver Distant Little Burning Pale Restless Crimson Early Frozen Hidden Lucky Open Salt
          Summer Tender Violet Wandering Copper Faded Gentle Iron Last Marble Secret Sudden Tidal
          Winter Blue
          """);
  private static final List<String> SECOND =
      words(
          """
          Harbour Lanterns Avenue Echoes Garden Horizon Letters Mirrors Orchard Parade Rain Signals
          Thunder Valley Windows Bridges Canyon Daylight Embers Fields Ghosts Highway Island Kites
          Meadow Nights Ocean Postcards River Satellites Station Tides Voices Waltz Weather Wires
          Rooftops Shadows Sparrows Streets Towers Trains Compass
          """);

  private static final List<String> GIVEN_NAMES =
      words(
          """
          Ada Bruno Cleo Dario Esme Femi Greta Hugo Ines Jonas Kaya Leon Mira Nils Oona Pavel Rosa Sami
          Tess Umar Vera Wren Yara
          """);
  private static final List<String> SURNAMES =
      words(
          """
          Alder Birch Cole Dune Ember Frost Gale Heath Isles Juniper Knoll Lark Marsh North Oakes Pike
          Quill Reed Stone Thorn Underhill Vale West Yarrow Zeller
          """);

  private Titles() {}

  static String of(long number) {
    return pair(FIRST, SECOND, number);
  }

  static String artist(long number) {
    return pair(GIVEN_NAMES, SURNAMES, number);
  }

  /** The lists' lengths share no factor, so every pair comes up before one repeats. */
  private static String pair(List<String> first, List<String> second, long number) {
    long round = number / ((long) first.size() * second.size());
    String title =
        first.get((int) (number % first.size())) + " " + second.get((int) (number % second.size()));
    return round == 0 ? title : title + " " + (round + 1);
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }
}
