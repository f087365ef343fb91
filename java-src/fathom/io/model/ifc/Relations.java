package fathom.io.model.ifc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an IFC file says of an entity in other entities: its parent, its openings and its style. */
final class Relations {
  /** A style or a material is only a few references away from what has it. */
  private static final int MAX_SEARCH = 200;

  private final Map<Object, Entity> parents = new HashMap<>();
  private final Map<Object, Entity> wholes = new HashMap<>();
  private final Map<Object, List<Entity>> openings = new HashMap<>();
  private final Map<Object, Object> materials = new HashMap<>();
  /** By item of a shape, or by material, something that leads to its IfcSurfaceStyle. */
  private final Map<Object, Object> styles = new HashMap<>();
  private final Map<Object, Optional<Entity>> found = new HashMap<>();

  /** Takes an entity, if it is a relation. */
  void note(Entity entity) {
    try {
      relate(entity);
    } catch (Entity.Skipped ignored) {
      // A relation that lacks one end relates nothing. The styled items of materials are such.
    }
  }

  private void relate(Entity entity) {
    switch (entity.type) {
      case "IFCRELCONTAINEDINSPATIALSTRUCTURE" ->
        entity.entities(4).forEach(element -> parents.putIfAbsent(element, entity.entity(5)));
      case "IFCRELAGGREGATES" -> entity.entities(5).forEach(part -> wholes.put(part, entity.entity(4)));
      case "IFCRELVOIDSELEMENT" ->
        openings.computeIfAbsent(entity.entity(4), unused -> new ArrayList<>()).add(entity.entity(5));
      case "IFCRELASSOCIATESMATERIAL" -> entity.entities(4).forEach(element -> materials.put(element, entity.get(5)));
      case "IFCRELDEFINESBYTYPE" ->
        entity.entities(4).forEach(element -> materials.putIfAbsent(element, entity.get(5)));
      case "IFCSTYLEDITEM" -> styles.put(entity.entity(0), entity.get(1));
      case "IFCMATERIALDEFINITIONREPRESENTATION" -> styles.put(entity.entity(3), entity.get(2));
      default -> {
        // No other relation bears on what is drawn.
      }
    }
  }

  /** The whole that {@code element} is part of, or the storey or site that holds it, or null. */
  Entity parent(Entity element) {
    return wholes.getOrDefault(element, parents.get(element));
  }

  /** An opening in a wall of several layers goes through each of them. */
  List<Entity> openings(Entity element) {
    List<Entity> all = new ArrayList<>(openings.getOrDefault(element, List.of()));
    all.addAll(openings.getOrDefault(wholes.get(element), List.of()));
    return all;
  }

  /** The IfcSurfaceStyle of an item of a shape, or else {@code inherited}. A clipped solid keeps its style. */
  Entity style(Entity item, Entity inherited) {
    Entity solid = item;
    for (int i = 0; i < MAX_SEARCH && !styles.containsKey(solid) && solid.type.startsWith("IFCBOOLEAN"); i++) {
      solid = solid.entity(1);
    }
    Entity style = first("IFCSURFACESTYLE", styles.get(solid));
    return style == null ? inherited : style;
  }

  /** The IfcSurfaceStyle of the first material of an element, or of its type, or null. */
  Entity materialStyle(Entity element) {
    Object own = materials.get(element);
    Object material = materials.getOrDefault(own, own);
    return first("IFCSURFACESTYLE", styles.get(
        found.computeIfAbsent(material, unused -> Optional.ofNullable(first("IFCMATERIAL", material))).orElse(null)));
  }

  /** The nearest entity of {@code type} that {@code start} leads to, or null. */
  private static Entity first(String type, Object start) {
    Deque<Object> pending = new ArrayDeque<>(isLink(start) ? List.of(start) : List.of());
    for (int i = 0; i < MAX_SEARCH && !pending.isEmpty(); i++) {
      Object next = pending.poll();
      if (next instanceof Entity entity && entity.is(type)) {
        return entity;
      }
      List<?> within = next instanceof Entity entity ? entity.attributes() : (List<?>) next;
      within.stream().limit(MAX_SEARCH).filter(Relations::isLink).forEach(pending::add);
    }
    return null;
  }

  private static boolean isLink(Object value) {
    return value instanceof Entity || value instanceof List;
  }
}
