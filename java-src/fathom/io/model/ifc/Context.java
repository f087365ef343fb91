package fathom.io.model.ifc;

import fathom.io.model.builder.ModelBuilder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What every shape of a file is built with: its units, and the limits on nesting and on work. */
final class Context {
  private static final int MAX_NESTING = 100;
  private static final long FREE_STEPS = 20_000_000;
  private static final int STEPS_PER_BYTE = 100;
  private static final Map<String, Double> PREFIXES =
      Map.of(".KILO.", 1e3, ".DECI.", 1e-1, ".CENTI.", 1e-2, ".MILLI.", 1e-3, ".MICRO.", 1e-6);

  /** The length of the file's unit. */
  final double metres;
  /** The size of its unit of angle. */
  final double radians;
  private final ModelBuilder model;
  private final Set<Entity> unfinished = new HashSet<>();
  private long steps;

  /** {@code project} may be null. */
  Context(Entity project, ModelBuilder model) {
    this.model = model;
    try {
      List<Entity> units = project == null || project.get(8) == null ? List.of() : project.entity(8).entities(0);
      metres = size(units, ".LENGTHUNIT.");
      radians = size(units, ".PLANEANGLEUNIT.");
    } catch (Entity.Skipped e) {
      throw model.error("its list of units " + e.getMessage() + ". Export it again.");
    }
  }

  /** Returns what {@code building} makes of an entity that may hold others of its kind, but not itself. */
  <T> T within(Entity entity, Supplier<T> building) {
    spend(1);
    if (unfinished.size() == MAX_NESTING || !unfinished.add(entity)) {
      throw entity.invalid();
    }
    try {
      return building.get();
    } finally {
      unfinished.remove(entity);
    }
  }

  /** Counts a step for each point made and each face tested against a plane. A few lines can ask for no end of them. */
  void spend(long count) {
    steps += count;
    if (Thread.currentThread().isInterrupted()) {
      throw model.error("its reading was interrupted.");
    }
    if (steps > FREE_STEPS + STEPS_PER_BYTE * model.fileSize()) {
      throw model.error("its shapes take more work to build than the limit for a file of its size. Export it with"
          + " tessellated geometry, or as glTF.");
    }
  }

  /** Tells of a shape that is drawn, but not quite as the file has it. */
  void warn(String problem) {
    model.warn(problem);
  }

  /** The same for steps that each leave a point or a face in the heap. */
  void make(long count) {
    spend(4 * count);
    model.heap().reserve(128 * count);
  }

  private double size(List<Entity> units, String kind) {
    return units.stream().filter(unit -> kind.equals(unit.get(1))).findFirst().map(this::size).orElse(1.0);
  }

  private double size(Entity unit) {
    if (unit.is("IFCSIUNIT") && (unit.get(2) == null || PREFIXES.containsKey(unit.get(2)))) {
      return unit.get(2) == null ? 1 : PREFIXES.get(unit.get(2));
    }
    double size = within(unit, () -> unit.entity(3).number(0) * size(unit.entity(3).entity(1)));
    if (!(size > 0 && Double.isFinite(size))) {
      throw unit.invalid();
    }
    return size;
  }
}
