package fathom.scan;

import fathom.draw.DrawCall;
import fathom.scan.overlap.Contact;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** All the places where two parts overlap, or a part and itself, or the members of a pile. */
public final class Overlap {
  private final Contact contact;
  private final List<Place> places;
  private volatile List<Place> worst;

  Overlap(Scan scan, Contact contact) {
    this.contact = contact;
    places = contact.clusters().stream().map(cluster -> new Place(scan, contact, cluster)).toList();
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
