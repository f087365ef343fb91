package fathom.scan.overlap;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import fathom.spatial.Triangle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/** Finds every {@link Contact} of a scene: each part with itself, and with each larger part whose box it meets. */
public final class Contacts {
  /** A part that larger ones cover this many times over is in a pile. */
  private static final double PILE_DEPTH = 6;

  /** What is this many times larger than a part in a pile is the floor under the pile, and no member of it. */
  private static final double PILE_SPREAD = 4;

  private static final int LARGEST_BATCH = 512;

  /** What one part has with larger ones, and what of that no copy had before. */
  private record Found(List<Contact> contacts, Map<List<Object>, Contact> originals, boolean inPile) {}

  private final Group scene;
  private final Viewing viewing;
  private final List<Group> parts;
  private final IdentityHashMap<Instance, Integer> numbers = new IdentityHashMap<>();

  /** For each part, the number of the first with its shape, and how many have that part's shape. */
  private final int[] shapes;

  private final int[] copies;
  private final double[] areas;
  private final Map<List<Object>, Contact> originals = new HashMap<>();

  private Contacts(Group scene, Viewing viewing) {
    this.scene = scene;
    this.viewing = viewing;
    parts = scene.members.stream().map(member -> new Group(List.of(member))).toList();
    shapes = new int[parts.size()];
    copies = new int[parts.size()];
    Map<List<Object>, Integer> firsts = new HashMap<>();
    for (Instance member : scene.members) {
      int number = numbers.size();
      numbers.put(member, number);
      shapes[number] = firsts.computeIfAbsent(Shape.of(member), key -> number);
      copies[shapes[number]]++;
    }
    areas = everyPart().mapToDouble(part -> copies[part] > 0 ? scene.members.get(part).area() : 0).toArray();
  }

  public static List<Contact> of(Group scene, Viewing viewing) {
    Contacts search = new Contacts(scene, viewing);
    List<Contact> contacts = search.withinParts();
    contacts.addAll(search.gatherPiles(search.betweenParts()));
    return contacts;
  }

  private IntStream everyPart() {
    return IntStream.range(0, parts.size()).parallel();
  }

  private Contact search(Group front, Group back) {
    return new Contact(front, back, PatchGroups.between(front, back, viewing), null);
  }

  private List<Contact> withinParts() {
    List<Contact> firsts =
        everyPart().mapToObj(part -> copies[part] > 0 ? search(parts.get(part), parts.get(part)) : null).toList();
    List<Contact> contacts = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      Contact first = firsts.get(shapes[part]);
      if (!first.clusters().isEmpty()) {
        contacts.add(shapes[part] == part ? first : first.copyFor(parts.get(part), parts.get(part)));
      }
    }
    return contacts;
  }

  /** A batch sees only the originals of earlier batches, so that threads cannot change which copy is the original. */
  private List<Found> betweenParts() {
    List<Found> all = new ArrayList<>();
    while (all.size() < parts.size()) {
      int end = Math.min(parts.size(), all.size() + Math.min(LARGEST_BATCH, 8 + all.size() / 8));
      for (Found found : IntStream.range(all.size(), end).parallel().mapToObj(this::withLarger).toList()) {
        found.originals.forEach(originals::putIfAbsent);
        all.add(found);
      }
    }
    return all;
  }

  private Found withLarger(int part) {
    Instance front = scene.members.get(part);
    List<Contact> contacts = new ArrayList<>();
    Map<List<Object>, Contact> fresh = new HashMap<>();
    double[] covered = {0};
    scene.visitNear(front, viewing.widestGap(front), back -> {
      int other = numbers.get(back);
      long order = Triangle.rank(area(other)) - Triangle.rank(area(part));
      if ((order != 0 ? order > 0 : other < part) && DepthRules.compete(front, back)) {
        Contact contact = contact(part, other, fresh);
        if (!contact.clusters().isEmpty()) {
          contacts.add(contact);
          covered[0] += contact.area();
        }
      }
      return !isPile(covered[0], part);
    });
    return new Found(contacts, fresh, isPile(covered[0], part));
  }

  private double area(int part) {
    return areas[shapes[part]];
  }

  private boolean isPile(double covered, int part) {
    return covered > 0 && covered > (PILE_DEPTH - 0.5) * area(part);
  }

  private Contact contact(int front, int back, Map<List<Object>, Contact> fresh) {
    if (copies[shapes[front]] == 1 || copies[shapes[back]] == 1) {
      return search(parts.get(front), parts.get(back));
    }
    Instance instance = scene.members.get(front);
    Vector3d size = instance.call.draw.mesh().bounds().size();
    List<Object> key = Shape.ofPair(instance, shapes[front], scene.members.get(back), shapes[back],
        size.x + size.y + size.z);
    Contact original = originals.getOrDefault(key, fresh.get(key));
    if (original != null) {
      return original.copyFor(parts.get(front), parts.get(back));
    }
    fresh.put(key, search(parts.get(front), parts.get(back)));
    return fresh.get(key);
  }

  /** The contacts, with the members of each pile searched again as if they were one part. */
  private List<Contact> gatherPiles(List<Found> all) {
    DisjointSets piles = new DisjointSets(parts.size());
    for (int part = 0; part < parts.size(); part++) {
      for (Contact contact : all.get(part).inPile ? all.get(part).contacts : List.<Contact>of()) {
        int back = number(contact.back());
        if (all.get(back).inPile || area(back) <= PILE_SPREAD * area(part)) {
          piles.join(part, back);
        }
      }
    }
    Group[] groups = parts.toArray(new Group[0]);
    for (List<Instance> members : piles.partition(scene.members)) {
      if (members.size() > 1) {
        Group pile = new Group(members);
        members.forEach(member -> groups[numbers.get(member)] = pile);
      }
    }
    List<Contact> contacts = new ArrayList<>();
    Set<List<Group>> again = new LinkedHashSet<>();
    for (Found found : all) {
      for (Contact contact : found.contacts) {
        Group front = groups[number(contact.front())];
        Group back = groups[number(contact.back())];
        if (front == contact.front() && back == contact.back()) {
          contacts.add(contact);
        } else if (!again.contains(List.of(back, front))) {
          again.add(List.of(front, back));
        }
      }
    }
    again.stream().map(pair -> search(pair.get(0), pair.get(1)))
        .filter(contact -> !contact.clusters().isEmpty())
        .forEach(contacts::add);
    return contacts;
  }

  private int number(Group part) {
    return numbers.get(part.members.get(0));
  }
}
