package fathom.repair;

import fathom.mesh.Material;
import fathom.mesh.Part;
import fathom.repair.cut.Cutter;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Turns a scan into edits: it ranks the surfaces, lifts the winners that cannot be cut in, and cuts in the rest. */
final class Planner {
  private final Geometry geometry;
  private final Ranking ranking;
  private final Fights fights;
  private final Obstacles obstacles;
  private final ModelFile file;
  private final Rules rules;
  private final Map<Meeting, Change> changes = new LinkedHashMap<>();

  private record Meeting(int winner, int loser, boolean lifted) {}

  Planner(List<Part> parts, ModelFile file, Scan scan, Rules rules) {
    this.file = file;
    this.rules = rules;
    geometry = new Geometry(parts);
    ranking = new Ranking(geometry);
    fights = new Fights(scan, geometry, ranking, rules);
    obstacles = new Obstacles(geometry, file, rules, part -> fights.call(part).draw);
  }

  /** The edit of each part. A lifted surface ends up {@code gap} from its losers. */
  List<MeshEdit> edits(double gap) {
    ranking.compareSizes(obstacles::isSeeThrough);
    fights.rivalries().forEach(rivalry -> rivalry.chooseWinner(rules));
    ranking.rankAll();
    fights.rivalries().forEach(rivalry -> rivalry.chooseCure(this::statesSides));
    Map<Long, long[]> covers = fights.covers();
    lift(covers, gap);
    Cutter cutter = new Cutter(geometry, triangle -> ranking.of(triangle.key()).rank);
    covers.forEach((loser, winners) ->
        cut(cutter, loser, Arrays.stream(winners).filter(winner -> ranking.of(winner).lift == null).toArray()));
    if (!changes.isEmpty()) {
      removeRepeats(cutter);
    }
    return cutter.edits(fights::mayChange);
  }

  List<Change> changes() {
    return List.copyOf(changes.values());
  }

  private boolean statesSides(int part) {
    return geometry.parts().get(part).material().sides() != Material.Sides.UNSTATED;
  }

  /** From the bottom up, since what lies on a lifted surface has to be lifted off that. */
  private void lift(Map<Long, long[]> covers, double gap) {
    Map<Surface, List<Lifter.Pair>> byWinner = new TreeMap<>(Comparator.comparingInt(surface -> surface.rank));
    covers.forEach((loser, winners) -> {
      for (long winner : winners) {
        byWinner.computeIfAbsent(ranking.of(winner), key -> new ArrayList<>()).add(new Lifter.Pair(winner, loser));
      }
    });
    byWinner.forEach((surface, pairs) -> {
      pairs.stream().map(pair -> obstacles.find(pair.winner(), pair.loser(), surface.leeway(ranking.of(pair.loser()))))
          .filter(Objects::nonNull).findFirst().ifPresent(reason -> surface.lift = reason);
      if (pairs.stream().anyMatch(pair -> ranking.of(pair.loser()).lift != null)) {
        surface.liftFor(Change.Reason.STACKED);
      }
    });
    byWinner.keySet().removeIf(surface -> surface.lift == null);
    List<Lifter.Pair> all = byWinner.values().stream().flatMap(List::stream).toList();
    Lifter lifter = new Lifter(geometry, ranking, file, all, fights::mayChange);
    byWinner.forEach((surface, pairs) -> {
      double[] distances = lifter.lift(surface, pairs, gap);
      for (int i = 0; i < distances.length; i++) {
        if (distances[i] > 0) {
          note(new Change(Change.Action.LIFTED, surface.part, PartTriangle.part(pairs.get(i).loser()), distances[i],
              surface.lift));
        }
      }
    });
  }

  private void cut(Cutter cutter, long loser, long[] winners) {
    if (winners.length == 0) {
      return;
    }
    Map<Integer, Double> areas = new HashMap<>();
    boolean removed = cutter.cut(geometry.triangle(loser), Arrays.stream(winners).mapToObj(geometry::triangle).toList(),
        (winner, area) -> areas.merge(winner.part, area, Double::sum));
    areas.forEach((winner, area) ->
        note(new Change(removed ? Change.Action.REMOVED : Change.Action.CUT, winner, PartTriangle.part(loser), area,
            null)));
  }

  /** Faces that do not flicker are no reason to change a model, but one that is changed anyway is rid of them. */
  private void removeRepeats(Cutter cutter) {
    fights.repeats().forEach((repeat, kept) -> {
      boolean free = ranking.of(repeat) == null && ranking.of(kept) == null;
      boolean blended = fights.call(PartTriangle.part(kept)).draw.alpha().blends();
      if (free && !blended && obstacles.moveTogether(kept, repeat)) {
        cut(cutter, repeat, new long[] {kept});
      }
    });
  }

  private void note(Change change) {
    boolean lifted = change.action() == Change.Action.LIFTED;
    changes.merge(new Meeting(change.winner(), change.loser(), lifted), change, (old, fresh) -> new Change(
        old.action() == fresh.action() ? old.action() : Change.Action.CUT, old.winner(), old.loser(),
        lifted ? Math.max(old.amount(), fresh.amount()) : old.amount() + fresh.amount(), old.reason()));
  }
}
