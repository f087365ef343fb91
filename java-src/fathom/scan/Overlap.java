package fathom.scan;

import fathom.draw.DrawCall;
import fathom.scan.overlap.Contact;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The places where two parts overlap with gaps of one size, or a part and itself, or the members of a pile. */
public final class Overlap {
  /** Gaps that differ by more than this factor fight from distances that differ by its root, and are two findings. */
  private static final double GAP_SPREAD = 16;

  private final Contact contact;
  private final List<Place> places;
  private volatile List<Place> worst;

  private Overlap(Contact contact, List<Place> places) {
    this.contact = contact;
    this.places = places;
  }

  /** One for the coplanar places of a contact, and one for each size of gap. */
  static Stream<Overlap> of(Scan scan, Contact contact) {
    NavigableMap<Double, List<Place>> byLeastGap = new TreeMap<>();
    contact.clusters().stream().mapToDouble(cluster -> cluster.gap).sorted().forEach(gap -> {
      if (byLeastGap.isEmpty() || gap > GAP_SPREAD * byLeastGap.lastKey()) {
        byLeastGap.put(gap, new ArrayList<>());
      }
    });
    contact.clusters()
        .forEach(group -> byLeastGap.floorEntry(group.gap).getValue().add(new Place(scan, contact, group)));
    return byLeastGap.values().stream().map(places -> new Overlap(contact, places));
  }

  /** The first level of detail that draws both sides. */
  public int level() {
    return contact.level();
  }

  /** The smaller part, or the last that a pile draws. */
  public DrawCall front() {
    return contact.front().members.get(contact.front().members.size() - 1).call;
  }

  public DrawCall back() {
    return contact.back().members.get(0).call;
  }

  /** The one or two parts, or all those of a pile. */
  public List<DrawCall> calls() {
    return Stream.of(contact.front(), contact.back()).distinct()
        .flatMap(group -> group.members.stream()).map(member -> member.call).toList();
  }

  /** The largest comes first. */
  public List<Place> places() {
    return places;
  }

  /**
   * The places that its row in a report tells of. Those are the fights; or else the seams and crumbs that could be
   * seen; or else all that look different; or else all. The first is the one to show.
   */
  public List<Place> worst() {
    List<Place> known = worst;
    if (known == null) {
      known = findWorst();
      worst = known;
    }
    return known;
  }

  private List<Place> findWorst() {
    List<Place> fights = (places.size() > 64 ? places.parallelStream() : places.stream()).filter(Place::isFight)
        .sorted(Comparator.comparingDouble(Place::fromDistance)).toList();
    if (!fights.isEmpty()) {
      return fights;
    }
    // Which of the lesser places are exposed changes no verdict, so rays are cast only until one is.
    Predicate<Place> alike = places.stream().anyMatch(Place::isVisible) ? Place::isVisible : place -> true;
    List<Place> lesser = places.stream().filter(alike).toList();
    Place shown = lesser.stream().filter(Place::isExposed).findFirst().orElse(lesser.get(0));
    return Stream.concat(Stream.of(shown),
        lesser.stream().filter(place -> place != shown && (!shown.isExposed() || !place.isKnownToBeHidden()))).toList();
  }
}
