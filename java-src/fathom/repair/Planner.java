package fathom.repair;

import fathom.mesh.Material;
import fathom.mesh.Part;
import fathom.repair.cut.Cutter;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.scan.Scan;
import fathom.util.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Turns a scan into edits: it ranks the surfaces, lifts the winners that cannot be cut in, and cuts in the rest. */
final class Planner {
  private final Geometry unmoved;
  private final Ranking ranking;
  private final Fights fights;
  private final Obstacles obstacles;
  private final Supplier<Lifter> newLifter;
  private final Rules rules;
  private final Limits limits;

  /** A move of less than this is the rounding of the file's numbers. */
  private final double rounding;

  /** From the bottom up, since what lies on a lifted surface has to be lifted off that. */
  private final Map<Surface, List<Covering>> byWinner = new TreeMap<>(Comparator.comparingInt(surface -> surface.rank));

  private final Map<Meeting, Change> changes = new LinkedHashMap<>();
  private final Map<Surface, Cure> cures = new LinkedHashMap<>();
  private double largestMove;

  private record Meeting(int winner, int loser, boolean lifted) {}

  Planner(List<Part> parts, ModelFile file, Scan scan, Rules rules, Limits limits) {
    this.rules = rules;
    this.limits = limits;
    unmoved = new Geometry(parts);
    rounding = 4 * unmoved.greatestTolerance();
    ranking = new Ranking(unmoved);
    fights = new Fights(scan, unmoved, ranking, rules);
    obstacles = new Obstacles(unmoved, file, rules, part -> fights.call(part).draw);
    newLifter = () -> new Lifter(unmoved, ranking, file, scan.scene(), fights::mayChange);
    ranking.compareSizes(obstacles::isSeeThrough);
    fights.rivalries().forEach(rivalry ->
        rivalry.chooseWinner(rules, part -> parts.get(part).material().sides() != Material.Sides.UNSTATED));
    ranking.rankAll();
    fights.rivalries().forEach(Rivalry::chooseCure);
    fights.covers().forEach((loser, winners) -> Arrays.stream(winners).forEach(winner ->
        byWinner.computeIfAbsent(ranking.of(winner), key -> new ArrayList<>()).add(pair(winner, loser))));
  }

  /** The edit of each part, with every cure that has not been dropped and that keeps within the limits. */
  List<MeshEdit> edits() {
    while (true) {
      changes.clear();
      cures.clear();
      Lifter lifter = newLifter.get();
      if (lift(lifter)) {
        List<MeshEdit> edits = cut(lifter.geometry);
        lifter.addSkirts(edits);
        if (keepsWithinLimits(edits)) {
          return edits;
        }
      }
    }
  }

  List<Change> changes() {
    return List.copyOf(changes.values());
  }

  List<Cure> cures() {
    return List.copyOf(cures.values());
  }

  double largestMove() {
    return largestMove;
  }

  List<Refusal> refusals() {
    return byWinner.entrySet().stream().flatMap(entry -> {
      Surface winner = entry.getKey();
      return entry.getValue().stream().filter(pair -> !pair.seam() && !isLifted(winner) && !isCut(pair))
          .filter(pair -> winner.notLifted != null || !winner.mayCut)
          .map(pair -> new Refusal(winner.part, PartTriangle.part(pair.loser()),
              winner.notLifted == null ? Refusal.Reason.CHANGES_PICTURE : winner.notLifted, winner.neededLift,
              pair.obstacle() == Change.Reason.TWO_SIDED));
    }).distinct().toList();
  }

  private Covering pair(long winner, long loser) {
    Surface top = ranking.of(winner);
    Surface bottom = ranking.of(loser);
    Rivalry rivalry = fights.rivalry(top, bottom);
    // A cut welds the loser to its winner, which a cut of its own may move as far again.
    double leeway = Math.min(top.leeway(bottom), Math.max(rounding, limit(top) / 2));
    return new Covering(winner, loser,
        rivalry != null && rivalry.twoSided && !rules.wereHidden(top.part, bottom.part)
            ? Change.Reason.TWO_SIDED : obstacles.find(winner, loser, leeway),
        !(rivalry == null ? top.fights || bottom.fights : rivalry.isFight));
  }

  private double limit(Surface winner) {
    return limits.forWinner(unmoved.diagonal(winner.part));
  }

  private boolean isLifted(Surface surface) {
    return cures.containsKey(surface) && cures.get(surface).lifts();
  }

  private Change.Reason obstacle(Covering pair) {
    return pair.obstacle() == null && isLifted(ranking.of(pair.loser())) ? Change.Reason.STACKED : pair.obstacle();
  }

  private boolean isCut(Covering pair) {
    Surface winner = ranking.of(pair.winner());
    return winner.mayCut && !isLifted(winner) && obstacle(pair) == null;
  }

  /** Returns false if it must start again, because a lifted surface would bury a winner that cannot follow it. */
  private boolean lift(Lifter lifter) {
    boolean buries = false;
    for (Map.Entry<Surface, List<Covering>> entry : byWinner.entrySet()) {
      Surface surface = entry.getKey();
      List<Covering> pairs = entry.getValue().stream().filter(pair -> !pair.seam()).toList();
      Change.Reason reason = pairs.stream().map(this::obstacle).filter(Objects::nonNull).findFirst().orElse(null);
      for (int tries = 0; tries < 2 && reason != null && surface.notLifted == null && !isLifted(surface); tries++) {
        lift(lifter, surface, pairs, reason);
      }
      for (Covering pair : surface.notLifted == null ? List.<Covering>of() : pairs) {
        Surface loser = ranking.of(pair.loser());
        if (isLifted(loser)) {
          loser.notLifted = surface.notLifted;
          loser.neededLift = surface.neededLift;
          buries = true;
        }
      }
    }
    return !buries;
  }

  private void lift(Lifter lifter, Surface surface, List<Covering> pairs, Change.Reason reason) {
    Lifter.Lift lift = lifter.plan(surface, pairs,
        surface.liftsLess ? limits.leastGap().applyAsDouble(surface.area) : limits.gap());
    if (lift.farthestMove() > limit(surface)) {
      surface.refuseLift(Refusal.Reason.LIFT_TOO_LARGE);
      surface.neededLift = Math.max(surface.neededLift, lift.farthestMove() + limits.spent());
    } else if (!lift.triangles().isEmpty()) {
      lifter.make(surface, lift);
      cures.put(surface, new Cure(surface, true, lift.triangles().keySet(), ranking.box(surface),
          seenSide(pairs.get(0)), limit(surface)));
      lift.distances().forEach((pair, distance) ->
          note(new Change(Change.Action.LIFTED, surface.part, PartTriangle.part(pair.loser()), distance, reason)));
    }
  }

  private Vector3dc seenSide(Covering pair) {
    return unmoved.triangle(pair.winner()).normal.mul(ranking.of(pair.winner()).side, new Vector3d());
  }

  private List<MeshEdit> cut(Geometry geometry) {
    Map<Long, List<Long>> covers = new TreeMap<>();
    byWinner.forEach((surface, pairs) -> pairs.stream().filter(this::isCut).forEach(pair -> {
      covers.computeIfAbsent(pair.loser(), key -> new ArrayList<>()).add(pair.winner());
      Cure cure = cures.computeIfAbsent(surface,
          key -> new Cure(surface, false, new HashSet<>(), Box.empty(), seenSide(pair), limit(surface)));
      cure.triangles().add(pair.loser());
      Box top = unmoved.triangle(pair.winner()).box();
      Box bottom = unmoved.triangle(pair.loser()).box();
      cure.box().include(top.min.max(bottom.min)).include(top.max.min(bottom.max));
    }));
    Cutter cutter = new Cutter(geometry, triangle -> ranking.of(triangle.key()).rank);
    covers.forEach((loser, winners) -> {
      winners.sort(Comparator.comparingLong(ranking::rank).reversed());
      cut(cutter, geometry.triangle(loser), winners.stream().map(geometry::triangle).toList());
    });
    if (!changes.isEmpty()) {
      removeRepeats(cutter);
    }
    return cutter.edits(fights::mayChange);
  }

  private void cut(Cutter cutter, PartTriangle loser, List<PartTriangle> winners) {
    Map<Integer, Double> areas = new HashMap<>();
    boolean removed = cutter.cut(loser, winners, (winner, area) -> areas.merge(winner.part, area, Double::sum));
    areas.forEach((winner, area) ->
        note(new Change(removed ? Change.Action.REMOVED : Change.Action.CUT, winner, loser.part, area, null)));
  }

  /** Faces that do not flicker are no reason to change a model, but one that is changed anyway is rid of them. */
  private void removeRepeats(Cutter cutter) {
    fights.repeats().forEach((repeat, kept) -> {
      boolean free = ranking.of(repeat) == null && ranking.of(kept) == null;
      boolean blended = fights.call(PartTriangle.part(kept)).draw.alpha().blends();
      if (free && !blended && obstacles.moveTogether(kept, repeat)) {
        cut(cutter, unmoved.triangle(repeat), List.of(unmoved.triangle(kept)));
      }
    });
  }

  /** Welds can chain, so what the edits really move is measured. The cuts beside too large a move are dropped. */
  private boolean keepsWithinLimits(List<MeshEdit> edits) {
    largestMove = 0;
    List<Box> tooFar = new ArrayList<>();
    for (int part = 0; part < edits.size(); part++) {
      for (int triangle : edits.get(part).triangles()) {
        double move = unmoved.farthestMove(PartTriangle.key(part, triangle), edits.get(part));
        largestMove = Math.max(largestMove, move > rounding ? move : 0);
        if (move > Math.max(rounding, limits.forWinner(Double.MAX_VALUE))) {
          tooFar.add(unmoved.triangle(part, triangle).box().grow(move));
        }
      }
    }
    List<Cure> beside = cures.values().stream()
        .filter(cure -> !cure.lifts() && tooFar.stream().anyMatch(cure.box()::meets)).toList();
    beside.forEach(Cure::drop);
    return beside.isEmpty();
  }

  private void note(Change change) {
    boolean lifted = change.action() == Change.Action.LIFTED;
    changes.merge(new Meeting(change.winner(), change.loser(), lifted), change, (old, fresh) -> new Change(
        old.action() == fresh.action() ? old.action() : Change.Action.CUT, old.winner(), old.loser(),
        lifted ? Math.max(old.amount(), fresh.amount()) : old.amount() + fresh.amount(), old.reason()));
  }
}
