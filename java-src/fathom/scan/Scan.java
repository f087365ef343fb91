package fathom.scan;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.scan.exposure.Exposure;
import fathom.scan.exposure.Surroundings;
import fathom.scan.overlap.Contact;
import fathom.scan.overlap.Contacts;
import fathom.scan.overlap.PatchGroup;
import fathom.scan.overlap.Rival;
import fathom.scan.overlap.Viewing;
import fathom.spatial.Group;
import fathom.spatial.Instance;
import fathom.spatial.Instances;
import fathom.spatial.Probe;
import fathom.spatial.Triangle;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The overlaps of a draw list, found from its geometry alone. Any thread may use it. */
public final class Scan {
  private final Group scene;
  private final Viewing viewing;
  private final Surroundings surroundings;
  private final IdentityHashMap<DrawCall, Instance> instances = new IdentityHashMap<>();
  private final Map<Integer, Group> byLevel = new ConcurrentHashMap<>();
  private final List<Overlap> overlaps;

  /**
   * Scans on all cores.
   *
   * @param subjects for each surface, the number of its object, which several passes may draw
   * @param levels for each surface, a bit for each level of detail that draws it. With none it is left out
   */
  public Scan(DrawList list, int[] subjects, long[] levels, Viewing viewing, Surroundings surroundings) {
    this.viewing = viewing;
    this.surroundings = surroundings;
    scene = new Group(Instances.of(list, subjects, levels));
    scene.members.forEach(member -> instances.put(member.call, member));
    overlaps = Contacts.of(scene, viewing).stream().flatMap(contact -> Overlap.of(this, contact)).toList();
    overlaps.parallelStream().forEach(Overlap::worst);
  }

  /** One for each copy of each overlap, also those that are hidden or look the same. */
  public List<Overlap> overlaps() {
    return overlaps;
  }

  public Viewing viewing() {
    return viewing;
  }

  /** All that was scanned, at every level of detail. */
  public Group scene() {
    return scene;
  }

  public long triangleCount() {
    return scene.members.stream().mapToLong(member -> member.tree.bvh.size()).sum();
  }

  /** Visits every triangle, of any call, that fights with one triangle from within the viewing distance. */
  public void rivals(DrawCall call, int triangle, RivalVisitor visitor) {
    Instance instance = instances.get(call);
    Probe probe = new Probe();
    Triangle other = new Triangle();
    if (instance != null && probe.load(instance, triangle)) {
      double widestGap = viewing.widestGap(instance);
      probe.search(scene, probe.outline, widestGap, (owner, index, uvh) -> {
        Rival rival = Rival.of(probe, other.load(owner, index), uvh, viewing, widestGap);
        return rival == null || !rival.fights(instance) || visitor.visit(owner.call, index, rival.gap);
      });
    }
  }

  Exposure exposure(Contact contact, PatchGroup cluster) {
    Group drawn = byLevel.computeIfAbsent(contact.level(),
        level -> new Group(scene.members.stream().filter(member -> (member.levels >> level & 1) != 0).toList()));
    return new Exposure(drawn, viewing, surroundings, contact, cluster);
  }
}
