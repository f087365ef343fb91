package fathom.io.depth;

import fathom.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** Finds the depth among the channels of an OpenEXR file, by name. */
final class ExrChannels {
  private static final int MOST_LISTED = 12;

  private ExrChannels() {}

  /** Returns the index of the channel named {@code wanted}, or of the likeliest if that is null. */
  static int choose(List<String> names, String wanted, String file) {
    Set<String> all = Set.copyOf(names.stream().map(ExrChannels::lower).toList());
    // The Z of a normal or a position has an X beside it.
    Predicate<String> isDepth =
        name -> List.of("z", "d", "depth").contains(last(name)) && !all.contains(layer(name) + "x");
    Predicate<String> isFirst = name -> List.of("r", "v", "y").contains(last(name));
    List<Predicate<String>> rules = wanted != null
        ? List.of(lower(wanted)::equals)
        : List.of(
            isDepth,
            isFirst.and(name -> layer(name).contains("depth")),
            name -> name.contains("depth") || names.size() == 1,
            isFirst.and(name -> layer(name).isEmpty() && !all.contains("x")));
    for (Predicate<String> rule : rules) {
      List<String> found = names.stream().filter(name -> rule.test(lower(name))).toList();
      if (found.size() == 1 || found.contains(String.valueOf(wanted))) {
        return names.indexOf(found.size() == 1 ? found.get(0) : wanted);
      }
      if (!found.isEmpty()) {
        throw new InputException(file + " has several depth channels. Give one as :channel: " + list(found) + ".");
      }
    }
    throw new InputException(file + " has no channel named " + (wanted == null ? "as depth" : wanted)
        + ". Give one of these as :channel: " + list(names) + ".");
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  private static String layer(String name) {
    return name.substring(0, name.lastIndexOf('.') + 1);
  }

  private static String last(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private static String list(List<String> names) {
    return names.size() > MOST_LISTED
        ? String.join(", ", names.subList(0, MOST_LISTED)) + " and more"
        : String.join(", ", names);
  }
}
